package org.epifront.internal.figure.player;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.awt.Dimension;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.model.Plot;
import org.epifront.internal.figure.paint.FigurePainter;
import org.epifront.internal.figure.paint.Pictures;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.support.Html;
import org.epifront.internal.support.Page;

/**
 * Makes a figure's picture answer the pointer: it reads values, zooms curves and hides them. As
 * with the player, the script is the picture's load handler, so where scripts are stripped the
 * picture remains.
 */
public final class Viewer {
  private static final String ESCAPED_SCRIPT = Html.escape(PlayerHtml.script("viewer.js"));

  /** Sorted keys keep a saved notebook the same from run to run. */
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS).build();

  private Viewer() {}

  public static Page.Player of(Drawing drawing) {
    FigurePainter painter = new FigurePainter(drawing, Quality.SCREEN);
    Dimension size = painter.size();
    Page.Picture still = Pictures.picture(painter, size, drawing.describe());
    List<Plot> open = drawing.plots();
    List<Object> plots = new ArrayList<>();
    for (FigurePainter.Placed placed : painter.layout(size)) {
      if (placed.part() instanceof Plot) {
        plots.add(new Readings(placed, open.size()).of(open.get(plots.size())));
      }
    }
    String html =
        """
        <div class="epifront-figure" style="position:relative;max-width:%spx"><img \
        style="display:block;width:100%%;height:auto;margin:0" width="%1$s" height="%s" alt="%s" \
        onload="%s" data-plots="%s" src="data:image/png;base64,%s"></div>\
        """
            .formatted(
                size.width,
                size.height,
                Html.escape(still.description()),
                ESCAPED_SCRIPT,
                packed(Map.of("width", size.width, "height", size.height, "plots", plots)),
                Base64.getEncoder().encodeToString(still.png()));
    return new Page.Player(html, still);
  }

  public static void save(Drawing drawing, Path path) {
    if (Pictures.extension(path, "a figure", "png", "svg", "html").equals("html")) {
      PlayerHtml.save(path, of(drawing));
    } else {
      Pictures.save(drawing, path);
    }
  }

  private static String packed(Object data) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      JSON.writeValue(out, data);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot encode a figure's values: " + e.getMessage(), e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }
}
