package org.epifront.internal.figure.player;

import java.awt.Dimension;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.IntFunction;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.epifront.internal.figure.model.Drawing;
import org.epifront.internal.figure.paint.FigurePainter;
import org.epifront.internal.figure.paint.Quality;
import org.epifront.internal.figure.paint.Quantiser;
import org.epifront.internal.support.Progress;

/** Writes frames as a looping GIF, holding one in memory at a time. */
final class Gif {
  private Gif() {}

  static void write(IntFunction<Drawing> frames, int[] indices, OutputStream target)
      throws IOException {
    Dimension size =
        new FigurePainter(frames.apply(indices[indices.length / 2]), Quality.SCREEN).size();
    int hundredths = Math.max(4, Math.min(40, 500 / indices.length));
    ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    settings.setProgressiveMode(ImageWriteParam.MODE_DISABLED);
    try (Progress progress = Progress.start("Drawing frames");
        ImageOutputStream out = new MemoryCacheImageOutputStream(target)) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (int k = 0; k < indices.length; k++) {
        BufferedImage image =
            Quantiser.indexed(
                new FigurePainter(frames.apply(indices[k]), Quality.SCREEN).image(size));
        IIOMetadata metadata =
            writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), settings);
        String format = metadata.getNativeMetadataFormatName();
        metadata.mergeTree(
            format, timing(format, k == indices.length - 1 ? 100 : hundredths, k == 0));
        writer.writeToSequence(new IIOImage(image, null, metadata), settings);
        out.flush();
        progress.update((k + 1.0) / indices.length);
      }
      writer.endWriteSequence();
    } finally {
      writer.dispose();
    }
  }

  private static IIOMetadataNode timing(String format, int hundredths, boolean first) {
    IIOMetadataNode root = new IIOMetadataNode(format);
    IIOMetadataNode control = new IIOMetadataNode("GraphicControlExtension");
    control.setAttribute("disposalMethod", "none");
    control.setAttribute("userInputFlag", "FALSE");
    control.setAttribute("transparentColorFlag", "FALSE");
    control.setAttribute("transparentColorIndex", "0");
    control.setAttribute("delayTime", Integer.toString(hundredths));
    root.appendChild(control);
    if (first) {
      IIOMetadataNode loop = new IIOMetadataNode("ApplicationExtension");
      loop.setAttribute("applicationID", "NETSCAPE");
      loop.setAttribute("authenticationCode", "2.0");
      loop.setUserObject(new byte[] {1, 0, 0});
      root.appendChild(new IIOMetadataNode("ApplicationExtensions")).appendChild(loop);
    }
    return root;
  }
}
