"""Saving and exporting from JupyterLab give what `lab.py run` gives."""

from launcher import export

config = get_config()  # type: ignore[name-defined]  # noqa: F821
config.merge(export.CONFIG)
config.ContentsManager.pre_save_hook = export.before_saving
