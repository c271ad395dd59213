// JupyterLab shows a notebook before the server has answered its request for a kernel. A cell that
// is run in between is cleared without a word, and never sent. This executor waits for the answer.
//
// It has the form of a prebuilt extension, so that it needs no build: JupyterLab hands `init` the
// packages that it shares, and asks `get` for the plugin.
(() => {
  let shared;
  const load = async (name) => (await Object.values(shared[name])[0].get())();
  const plugin = ({ INotebookCellExecutor, runCell }) => ({
    id: 'epifront-await-kernel:cell-executor',
    provides: INotebookCellExecutor,
    autoStart: true,
    activate: () => ({
      runCell: async (options) => {
        if (options.cell.model.type === 'code' && options.sessionContext?.isReady === false) {
          await options.sessionContext.ready;
        }
        return runCell(options);
      }
    })
  });
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB['epifront-await-kernel'] = {
    init: (scope) => (shared = scope),
    get: async () => {
      const module = { __esModule: true, default: plugin(await load('@jupyterlab/notebook')) };
      return () => module;
    }
  };
})();
