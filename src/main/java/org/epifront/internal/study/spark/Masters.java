package org.epifront.internal.study.spark;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.StringJoiner;
import org.epifront.internal.support.Words;

/** Tries a standalone master's port. Spark itself tries for a minute, and then gives no reason. */
final class Masters {
  private static final String SCHEME = "spark://";
  private static final int PATIENCE_MILLISECONDS = 10_000;

  private Masters() {}

  /** Of several masters, with commas between them, one is enough: the others stand by. */
  static void requireListening(String masters) {
    if (!masters.startsWith(SCHEME)) {
      return;
    }
    StringJoiner reasons = new StringJoiner("; ");
    for (String master : masters.substring(SCHEME.length()).split(",", -1)) {
      try (Socket socket = new Socket()) {
        socket.connect(address(master), PATIENCE_MILLISECONDS);
        return;
      } catch (IOException silence) {
        reasons.add(silence.toString());
      }
    }
    throw new IllegalStateException(
        "No Spark master answers at %s (%s). Start it, or check its host and port."
            .formatted(masters, reasons));
  }

  private static InetSocketAddress address(String master) {
    try {
      URI uri = new URI(SCHEME + master);
      return new InetSocketAddress(uri.getHost(), uri.getPort());
    } catch (URISyntaxException | IllegalArgumentException malformed) {
      throw Words.refusal(
          "A master needs a host and a port, as in spark://host:7077, but this is %s.",
          Words.quote(SCHEME + master));
    }
  }
}
