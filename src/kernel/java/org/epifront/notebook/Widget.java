package org.epifront.notebook;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.dflib.jjava.jupyter.channels.JupyterSocket;
import org.dflib.jjava.jupyter.kernel.comm.Comm;
import org.dflib.jjava.jupyter.kernel.comm.CommManager;
import org.dflib.jjava.jupyter.messages.ContentType;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.dflib.jjava.jupyter.messages.comm.CommCloseCommand;
import org.dflib.jjava.jupyter.messages.comm.CommMsgCommand;
import org.dflib.jjava.jupyter.messages.comm.CommOpenCommand;
import org.dflib.jjava.shaded.com.google.gson.Gson;
import org.dflib.jjava.shaded.com.google.gson.JsonObject;

/** One of Jupyter's stock widgets, by version 2.1 of the ipywidgets protocol. */
final class Widget extends Comm {
  private static final String TARGET = "jupyter.widget";
  private static final Gson JSON = new Gson();

  /** The way to the front end, on behalf of the request that ran a cell. */
  record Line(CommManager comms, JupyterSocket socket, MessageContext cell) {
    <T extends ContentType<T>> void send(MessageContext parent, T content) {
      socket.sendMessage(
          new Message<>(parent, content.getType(), content, null, Map.of("version", "2.1.0")));
    }
  }

  private final Line line;
  private final JsonObject state;
  private Consumer<JsonObject> listener = state -> {};

  /** Opens a widget of a kind, such as FloatSlider, whose other attributes keep their defaults. */
  Widget(Line line, String kind, Map<String, ?> attributes) {
    super(line.comms(), UUID.randomUUID().toString(), TARGET);
    this.line = line;
    state = JSON.toJsonTree(attributes).getAsJsonObject();
    boolean style = kind.endsWith("Style");
    boolean layout = kind.equals("Layout");
    state.addProperty("_model_name", kind + "Model");
    state.addProperty(
        "_model_module", layout ? "@jupyter-widgets/base" : "@jupyter-widgets/controls");
    state.addProperty("_model_module_version", "2.0.0");
    state.addProperty("_view_name", style ? "StyleView" : kind + "View");
    state.addProperty(
        "_view_module", layout || style ? "@jupyter-widgets/base" : "@jupyter-widgets/controls");
    state.addProperty("_view_module_version", "2.0.0");
    line.comms().registerComm(this);
    line.send(line.cell(), new CommOpenCommand(getID(), TARGET, message("", state)));
  }

  /** How another widget's attribute points to this one. */
  String reference() {
    return "IPY_MODEL_" + getID();
  }

  /** Sets who hears of the attributes that the front end changes. */
  void onChange(Consumer<JsonObject> changed) {
    listener = changed;
  }

  synchronized void set(String attribute, Object value) {
    JsonObject change = JSON.toJsonTree(Map.of(attribute, value)).getAsJsonObject();
    if (!change.get(attribute).equals(state.get(attribute)) && !isClosed()) {
      state.add(attribute, change.get(attribute));
      line.send(line.cell(), new CommMsgCommand(getID(), message("update", change)));
    }
  }

  @Override
  protected void onMessage(Message<CommMsgCommand> received) {
    JsonObject data = received.getContent().getData();
    String method = data.has("method") ? data.get("method").getAsString() : "";
    if (method.equals("update")) {
      JsonObject change = data.getAsJsonObject("state");
      synchronized (this) {
        change.entrySet().forEach(each -> state.add(each.getKey(), each.getValue()));
      }
      listener.accept(change);
    } else if (method.equals("request_state")) {
      synchronized (this) {
        line.send(received, new CommMsgCommand(getID(), message("update", state)));
      }
    }
  }

  @Override
  protected void onClose(Message<CommCloseCommand> received, boolean byKernel) {}

  private static JsonObject message(String method, JsonObject state) {
    return JSON.toJsonTree(Map.of("method", method, "state", state, "buffer_paths", List.of()))
        .getAsJsonObject();
  }
}
