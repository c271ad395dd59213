package org.epifront.notebook;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.epifront.internal.formula.Formula;
import org.epifront.internal.support.Words;

/** A column of sliders and menus over a picture. */
final class WidgetPanel implements Widgets.Panel {
  private static final String VIEW = "application/vnd.jupyter.widget-view+json";

  private final Widget.Line line;
  private final Output still;
  private final Widgets.Listener listener;
  private final List<Widget> all = new ArrayList<>();
  private final List<Object> values = new ArrayList<>();
  private final Widget picture;
  private final Widget status;
  private final Widget column;

  WidgetPanel(Widget.Line line, List<Control> controls, Output still, Widgets.Listener listener) {
    this.line = line;
    this.still = still;
    this.listener = listener;
    int longest = controls.stream().mapToInt(control -> control.label().length()).max().orElse(0);
    Widget style =
        open("DescriptionStyle", Map.of("description_width", Math.max(6, longest + 2) + "ch"));
    Widget layout = open("Layout", Map.of("width", "40em", "max_width", "95%"));
    List<String> rows = new ArrayList<>();
    for (Control control : controls) {
      Map<String, Object> shared =
          Map.of(
              "description",
              control.label(),
              "style",
              style.reference(),
              "layout",
              layout.reference());
      rows.add(add(control, new HashMap<>(shared)).reference());
    }
    status =
        open(
            "Label",
            Map.of("value", "", "layout", open("Layout", Map.of("height", "1.8em")).reference()));
    String html = still.data().getOrDefault(Output.HTML, "");
    // Looking for equations costs every move some time.
    picture =
        open(html.contains("\\displaystyle") ? "HTMLMath" : "HTML", Map.of("value", styled(html)));
    rows.addAll(List.of(status.reference(), picture.reference()));
    column = open("VBox", Map.of("children", rows));
  }

  private Widget open(String kind, Map<String, ?> attributes) {
    Widget widget = new Widget(line, kind, attributes);
    all.add(widget);
    return widget;
  }

  private Widget add(Control control, Map<String, Object> attributes) {
    int index = values.size();
    values.add(control.start());
    if (control instanceof Control.Choice choice) {
      List<String> options = choice.options().stream().map(Formula::text).toList();
      attributes.putAll(Map.of("_options_labels", options, "index", choice.chosen()));
      return listening(open("Dropdown", attributes), "index", index, at -> options.get((int) at));
    }
    Control.Range range = (Control.Range) control;
    int digits = range.digits();
    attributes.putAll(
        Map.of(
            "min",
            range.position(range.low()),
            "max",
            range.position(range.high()),
            "step",
            range.step(),
            "value",
            range.start() / range.unit(),
            "readout_format",
            "." + digits + "~g"));
    Widget slider = open(range.log() ? "FloatLogSlider" : "FloatSlider", attributes);
    // The scenario gets the number that the slider reads.
    return listening(
        slider, "value", index, at -> Double.valueOf(Words.number(at * range.unit(), digits)));
  }

  private Widget listening(
      Widget widget, String attribute, int index, DoubleFunction<Object> value) {
    widget.onChange(
        change -> {
          if (change.has(attribute) && change.get(attribute).isJsonPrimitive()) {
            values.set(index, value.apply(change.get(attribute).getAsDouble()));
            listener.moved(this, List.copyOf(values));
          }
        });
    return widget;
  }

  /** The widgets, and the still for viewers that have none. */
  DisplayData displayData() {
    DisplayData data = new DisplayData();
    still.data().forEach(data::putData);
    still.metadata().forEach(data::putMetaData);
    data.putData(VIEW, Map.of("model_id", column.getID(), "version_major", 2, "version_minor", 0));
    return data;
  }

  @Override
  public void show(String html) {
    picture.set("value", styled(html));
  }

  /** JupyterLab styles tables and paragraphs only within this class. */
  private static String styled(String html) {
    return "<div class=\"jp-RenderedHTMLCommon\" style=\"line-height:normal\">" + html + "</div>";
  }

  @Override
  public void setWorking(boolean working) {
    status.set("value", working ? "Working…" : "");
  }

  void stop() {
    listener.stop();
  }

  void close() {
    stop();
    all.forEach(Widget::close);
  }
}
