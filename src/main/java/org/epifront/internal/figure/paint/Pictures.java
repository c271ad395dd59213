package org.epifront.internal.figure.paint;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.support.AtomicFile;
import org.epifront.internal.support.Page;
import org.epifront.internal.support.Words;

/** Turns a drawing into PNG or SVG. */
public final class Pictures {
  private Pictures() {}

  /** A small PNG for a notebook. */
  public static Page.Picture picture(Drawing drawing) {
    return picture(drawing, Quality.SCREEN);
  }

  public static Page.Picture picture(Drawing drawing, Quality quality) {
    FigurePainter painter = new FigurePainter(drawing, quality);
    return picture(painter, painter.size(), drawing.describe());
  }

  public static Page.Picture picture(FigurePainter painter, Dimension size, String description) {
    return new Page.Picture(png(Quantiser.indexed(painter.image(size))), description);
  }

  public static void save(Drawing drawing, Path path) {
    if (extension(path, "a figure", "png", "svg").equals("svg")) {
      AtomicFile.write(path, out -> out.write(svg(drawing).getBytes(StandardCharsets.UTF_8)));
    } else {
      FigurePainter painter = new FigurePainter(drawing, Quality.PRINT);
      AtomicFile.write(path, out -> out.write(png(painter.image(painter.size()))));
    }
  }

  /** The path's extension in lower case, which must be one of those allowed. */
  public static String extension(Path path, String what, String... allowed) {
    String name = path.toString().toLowerCase(Locale.ROOT);
    for (String extension : allowed) {
      if (name.endsWith("." + extension)) {
        return extension;
      }
    }
    throw Words.refusal(
        "Cannot save %s as %s: end the name with .%s.", what, path, String.join(" or .", allowed));
  }

  public static byte[] png(BufferedImage image) {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    // Deflate level 7: higher levels take several times as long, for a few per cent.
    settings.setCompressionQuality(0.2f);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), settings);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot encode a PNG: " + e.getMessage(), e);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  private static String svg(Drawing drawing) throws IOException {
    FigurePainter painter = new FigurePainter(drawing, Quality.PRINT);
    Dimension size = painter.size();
    VectorGraphics2D graphics = new VectorGraphics2D();
    graphics.setColor(Color.WHITE);
    graphics.fill(new Rectangle(size));
    painter.paint(graphics, size);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new SVGProcessor()
        .getDocument(graphics.getCommands(), new PageSize(size.width, size.height))
        .writeTo(bytes);
    // The library writes no fill rule, which holes need, and no font that every viewer has.
    return bytes
        .toString(StandardCharsets.UTF_8)
        .replaceFirst("<!DOCTYPE[^>]*>\\s*", "")
        .replaceFirst("<svg ", "<svg fill-rule=\"evenodd\" ")
        .replaceAll("font-family:&quot;[^&<>\"]*&quot;", "$0,Verdana,sans-serif");
  }
}
