package org.epifront.notebook;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** Keeps the plain text now on show, and like a kernel drops what comes between cells. */
final class RecordedScreen implements Screen {
  private final Map<String, String> shown = new LinkedHashMap<>();
  boolean listening = true;

  Collection<String> texts() {
    return shown.values();
  }

  @Override
  public boolean isListening() {
    return listening;
  }

  @Override
  public void show(String id, Output output) {
    if (listening) {
      shown.put(id, output.data().get(Output.PLAIN));
    }
  }

  @Override
  public void replace(String id, Output output) {
    if (listening) {
      shown.replace(id, output.data().get(Output.PLAIN));
    }
  }
}
