"""Registers the `epifront` kernel: JJava with the library, its imports and the vector module."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

from launcher.jdk import OLDEST_JAVA, Jdk, find_jdk
from launcher.library import Library
from launcher.virtualenv import PRIVATE, VirtualEnv
from launcher.workspace import BUILD, ENVIRONMENT, ROOT, fingerprint, holds, locked, run_or_explain

NAME = "epifront"
SETTINGS = ENVIRONMENT / "jupyter"
HUGE_PAGES = Path("/sys/kernel/mm/transparent_hugepage/enabled")


def huge_pages() -> list[str]:
    """Large grids and networks run faster on huge pages, which Linux may give only on request."""
    try:
        on_request = "[madvise]" in HUGE_PAGES.read_text(encoding="ascii")
    except OSError:
        on_request = False
    return ["-XX:+UseTransparentHugePages"] if on_request else []


def jit_options() -> list[str]:
    lines = (ENVIRONMENT / "jit.options").read_text(encoding="ascii").splitlines()
    return [line for line in lines if line.startswith("-")]


JVM_OPTIONS = [
    "--add-modules=jdk.incubator.vector",
    *huge_pages(),
    *jit_options(),
    "--add-opens=jdk.jshell/jdk.jshell=ALL-UNNAMED",
    "-XX:MaxRAMPercentage=50",
    "-Djava.awt.headless=true",
    "-Dfile.encoding=UTF-8",
    "-Dstdout.encoding=UTF-8",
    "-Dstderr.encoding=UTF-8",
]
# From org.apache.spark.launcher.JavaModuleOptions, which spark-submit applies.
SPARK_OPENS = [
    "java.base/java.io",
    "java.base/java.lang",
    "java.base/java.lang.invoke",
    "java.base/java.lang.reflect",
    "java.base/java.net",
    "java.base/java.nio",
    "java.base/java.util",
    "java.base/java.util.concurrent",
    "java.base/java.util.concurrent.atomic",
    "java.base/jdk.internal.ref",
    "java.base/sun.nio.ch",
    "java.base/sun.nio.cs",
    "java.base/sun.security.action",
    "java.base/sun.util.calendar",
    "java.security.jgss/sun.security.krb5",
]


def spark_options(jdk: Jdk) -> list[str]:
    return [
        *(f"--add-opens={package}=ALL-UNNAMED" for package in SPARK_OPENS),
        "-Dio.netty.tryReflectionSetAccessible=true",
        "-Dio.netty.allocator.type=pooled",
        "--enable-native-access=ALL-UNNAMED",
        *(["--sun-misc-unsafe-memory-access=allow"] if jdk.version >= 23 else []),
    ]


@dataclass(frozen=True)
class Kernel:
    jdk: Jdk
    venv: VirtualEnv
    library: Library

    @staticmethod
    def prepare(*, spark: bool) -> "Kernel":
        """Installs, builds and registers whatever is missing or out of date."""
        kernel = Kernel(find_jdk(), VirtualEnv.chosen(), Library(spark))
        kernel.jdk.provide_fonts()
        kernel.library.build()
        kernel.venv.install("requirements.txt")
        with locked(kernel.library.directory):
            kernel._compile()
            _write(kernel.startup_script, kernel._startup_code())
            kernel._register(kernel.jupyter_data)
        return kernel

    @property
    def jupyter_data(self) -> Path:
        return self.library.directory / "jupyter"

    @property
    def startup_script(self) -> Path:
        return self.library.directory / "startup.jsh"

    @property
    def jjava(self) -> Path:
        return self.venv.jupyter_data / "kernels" / "java" / "jjava.jar"

    @property
    def classes(self) -> Path:
        return self.library.directory / "kernel"

    def register_in_private_venv(self) -> None:
        """Lets editors that use the environment find it. A shared one belongs to no checkout."""
        if self.venv.directory == PRIVATE:
            self._register(self.venv.jupyter_data)

    def variables(self) -> dict[str, str]:
        """For a Jupyter that finds this kernel first, and none of the user's configuration."""
        inherited = {k: v for k, v in os.environ.items() if k not in ("PYTHONHOME", "PYTHONPATH")}
        return inherited | {
            "JUPYTER_PATH": os.pathsep.join(map(str, [self.jupyter_data, SETTINGS])),
            "JUPYTER_CONFIG_DIR": str(BUILD / "jupyter-config"),
            "JUPYTER_CONFIG_PATH": str(SETTINGS),
            "PYTHONPATH": str(ENVIRONMENT),
            "PYTHONUTF8": "1",
        }

    def first_cell(self) -> str:
        """What gives someone's own JJava or IJava the library."""
        jars, script = self.library.lib.as_posix(), self.startup_script.as_posix()
        return f'%classpath "{jars}/*.jar"\n%load "{script}"'

    def _startup_code(self) -> str:
        imports = "".join(f"import {name}.*;\n" for name in self.library.public_packages())
        return imports + (ENVIRONMENT / "startup.jsh").read_text(encoding="utf-8")

    def _class_path(self) -> str:
        return os.pathsep.join(map(str, [self.classes, *self.library.jars(), self.jjava]))

    def _compile(self) -> None:
        """Builds what extends JJava. That comes in a wheel, which Maven knows nothing of."""
        sources = sorted((ROOT / "src" / "kernel").rglob("*.java"))
        wanted = fingerprint(sources, self.library.stamp.read_text(encoding="utf-8"))
        stamp = self.classes / "built"
        if holds(stamp, wanted):
            return
        run_or_explain(
            [
                *(self.jdk.java, "-XX:TieredStopAtLevel=1", "com.sun.tools.javac.Main"),
                *("--release", str(OLDEST_JAVA), "-encoding", "UTF-8", "-proc:none"),
                *("-cp", self._class_path(), "-d", str(self.classes), *map(str, sources)),
            ],
            "The kernel does not compile; the compiler's messages are above.",
        )
        stamp.write_text(wanted, encoding="utf-8")

    def _register(self, jupyter_data: Path) -> None:
        specification = {
            # Not through JJava's launcher: it ignores JAVA_HOME and costs a second JVM.
            "argv": [
                self.jdk.java,
                *JVM_OPTIONS,
                *(spark_options(self.jdk) if self.library.spark else []),
                f"-Depifront.sources={ROOT / 'src' / 'main' / 'java'}",
                "-cp",
                self._class_path(),
                "org.epifront.notebook.KernelMain",
                "{connection_file}",
            ],
            "display_name": "Java (epifront)",
            "language": "java",
            "interrupt_mode": "message",
            "env": {"JJAVA_STARTUP_SCRIPT": self._startup_code()},
        }
        _write(jupyter_data / "kernels" / NAME / "kernel.json", json.dumps(specification, indent=2))


def _write(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_suffix(f".{os.getpid()}.part")
    partial.write_text(text, encoding="utf-8")
    partial.replace(file)
