package org.epifront.notebook;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.JupyterIO;
import org.dflib.jjava.jupyter.kernel.LanguageInfo;
import org.dflib.jjava.jupyter.kernel.comm.CommManager;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.Renderer;
import org.dflib.jjava.jupyter.kernel.magic.MagicsRegistry;
import org.dflib.jjava.jupyter.kernel.magic.MagicsResolver;
import org.dflib.jjava.jupyter.kernel.util.StringStyler;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.dflib.jjava.kernel.JavaKernel;
import org.dflib.jjava.kernel.JavaKernelBuilder;
import org.dflib.jjava.kernel.execution.CodeEvaluator;
import org.jspecify.annotations.Nullable;

/** JJava with live sliders, the library's Javadoc, and no stack trace for a user's mistake. */
final class EpifrontKernel extends JavaKernel implements Widgets {
  /** A panel, and the cell that opened it. */
  private record Opened(Object cell, WidgetPanel panel) {}

  private final List<Opened> panels = new CopyOnWriteArrayList<>();
  private final Help help;
  private volatile @Nullable Message<ExecuteRequest> request;
  private volatile @Nullable Object alreadyShown;
  private @Nullable JupyterConnection connection;

  private EpifrontKernel(
      LanguageInfo language,
      JupyterIO io,
      MagicsResolver resolver,
      MagicsRegistry magics,
      StringStyler styler,
      JShell shell,
      CodeEvaluator evaluator) {
    super(
        "JJava",
        "1.0-a8",
        language,
        List.of(),
        null,
        io,
        new CommManager(),
        new Renderer(),
        resolver,
        magics,
        true,
        styler,
        shell,
        evaluator);
    help = new Help(shell.sourceCodeAnalysis());
  }

  static final class Builder extends JavaKernelBuilder<Builder, EpifrontKernel> {
    @Override
    public EpifrontKernel build() {
      CodeEvaluator evaluator = buildCodeEvaluator("JJava");
      return new EpifrontKernel(
          buildLanguageInfo(),
          buildJupyterIO(buildJupyterIOEncoding()),
          buildMagicsResolver(buildMagicTranspiler()),
          buildMagicsRegistry(),
          buildErrorStyler(),
          buildJShell(evaluator),
          evaluator);
    }
  }

  @Override
  public void becomeHandlerForConnection(JupyterConnection connection) {
    super.becomeHandlerForConnection(connection);
    this.connection = connection;
  }

  /** JupyterLab names the cell, so the sliders of its earlier run and of deleted cells can go. */
  @Override
  protected synchronized void handleExecuteRequest(
      ShellReplyEnvironment reply, Message<ExecuteRequest> message) {
    request = message;
    Map<String, Object> about = message.getNonNullMetadata();
    List<?> deleted = about.get("deletedCells") instanceof List<?> cells ? cells : List.of();
    List<Opened> gone =
        panels.stream()
            .filter(
                each -> each.cell().equals(about.get("cellId")) || deleted.contains(each.cell()))
            .toList();
    panels.removeAll(gone);
    gone.forEach(opened -> opened.panel().close());
    try {
      super.handleExecuteRequest(reply, message);
    } finally {
      alreadyShown = null;
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // An equal value that was made apart is to be shown.
  protected @Nullable Object doEval(String source) {
    Object result = super.doEval(source);
    return result == alreadyShown ? null : result;
  }

  @Override
  public void open(List<Control> controls, Output still, Object value, Listener listener) {
    Message<ExecuteRequest> cell = Objects.requireNonNull(request);
    Widget.Line line =
        new Widget.Line(commManager, Objects.requireNonNull(connection).getIOPub(), cell);
    KernelBridge.uninterrupted(
        () -> {
          WidgetPanel panel = new WidgetPanel(line, controls, still, listener);
          panels.add(new Opened(cell.getNonNullMetadata().getOrDefault("cellId", panel), panel));
          display(panel.displayData());
        });
    alreadyShown = value;
  }

  @Override
  public void interrupt() {
    panels.forEach(opened -> opened.panel().stop());
    super.interrupt();
  }

  @Override
  public @Nullable DisplayData inspect(String code, int at, boolean extraDetail) {
    // Jupyter counts code points.
    int cursor = code.offsetByCodePoints(0, Math.min(at, code.codePointCount(0, code.length())));
    return help.at(code, cursor)
        .map(
            page -> {
              DisplayData data = new DisplayData();
              page.data().forEach(data::putData);
              return data;
            })
        .orElse(null);
  }

  @Override
  protected List<String> formatError(Throwable failure) {
    Throwable thrown =
        failure.getCause() instanceof EvalException inCell
                && failure.getClass() == RuntimeException.class
            ? inCell
            : failure;
    return Mistakes.isMistake(thrown, EpifrontKernel::className)
        ? String.valueOf(thrown.getMessage()).lines().toList()
        : super.formatError(failure);
  }

  private static String className(Throwable thrown) {
    return thrown instanceof EvalException inCell
        ? inCell.getExceptionClassName()
        : thrown.getClass().getName();
  }
}
