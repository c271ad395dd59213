package org.epifront.notebook;

import java.util.HashMap;
import java.util.Map;

/** One output of a cell: the same content by MIME type, of which a viewer picks the richest. */
record Output(Map<String, String> data, Map<String, Object> metadata) {
  static final String PLAIN = "text/plain";
  static final String HTML = "text/html";
  static final String LATEX = "text/latex";
  static final String PNG = "image/png";
  static final Output BLANK = new Output(Map.of(PLAIN, ""), Map.of());

  Output with(String mimeType, String content) {
    Map<String, String> more = new HashMap<>(data);
    more.put(mimeType, content);
    return new Output(Map.copyOf(more), metadata);
  }
}
