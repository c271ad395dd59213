package org.epifront.internal.io.tiff;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.epifront.internal.support.Progress;
import org.epifront.internal.support.Words;

/** The ways in which a strip or a tile is packed, from TIFF 6.0, sections 9 and 13. */
enum Compression {
  NONE,
  LZW,
  DEFLATE,
  PACK_BITS;

  private static final Map<Integer, String> OTHERS =
      Map.of(
          3, "CCITT", 4, "CCITT", 6, "JPEG", 7, "JPEG", 34887, "LERC", 34925, "LZMA", 50000, "ZSTD",
          50001, "WebP", 50002, "JPEG XL");

  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;

  static Compression of(int code) {
    return switch (code) {
      case 1 -> NONE;
      case 5 -> LZW;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACK_BITS;
      default ->
          throw Words.refusal(
              "It is compressed with %s, which cannot be read. Convert it with gdal_translate -co"
                  + " COMPRESS=DEFLATE.",
              OTHERS.getOrDefault(code, "method " + code));
    };
  }

  /** The most bytes that one packed byte can give. */
  int ratio() {
    return this == NONE ? 1 : this == PACK_BITS ? 64 : CODES;
  }

  /** Gives at least so many bytes, and never unpacks more. */
  byte[] unpack(byte[] packed, int size) throws IOException {
    byte[] out = this == NONE ? packed : new byte[size];
    int length =
        switch (this) {
          case NONE -> packed.length;
          case LZW -> lzw(packed, out);
          case DEFLATE -> inflate(packed, out);
          case PACK_BITS -> runs(packed, out);
        };
    if (length < size) {
      throw new IOException("a block of its cells cannot be unpacked");
    }
    return out;
  }

  private static int inflate(byte[] packed, byte[] out) {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(packed);
      int length = inflater.inflate(out);
      // The checksum comes last, after any rows that only pad the block.
      byte[] rest = new byte[4096];
      while (inflater.inflate(rest) > 0) {
        Progress.checkStop();
      }
      return inflater.finished() ? length : -1;
    } catch (DataFormatException e) {
      return -1;
    } finally {
      inflater.end();
    }
  }

  /** Each code stands for a stretch of the output so far, so the table holds only where that is. */
  private static int lzw(byte[] packed, byte[] out) {
    int[] starts = new int[CODES + 1];
    int next = END;
    int width = 9;
    int length = 0;
    int bits = 0;
    int held = 0;
    for (int at = 0; at < packed.length && length < out.length; at++) {
      bits = bits << 8 | (packed[at] & 0xff);
      held += 8;
      if (held < width) {
        continue;
      }
      held -= width;
      int code = bits >>> held & ((1 << width) - 1);
      if (code == CLEAR) {
        next = END;
        width = 9;
        continue;
      }
      if (code == END || code > next || next == CODES) {
        break;
      }
      starts[++next] = length;
      if (code < CLEAR) {
        out[length++] = (byte) code;
      } else {
        // An entry is what one code gave, and the first byte of what the next gave.
        for (int from = starts[code]; from <= starts[code + 1] && length < out.length; from++) {
          out[length++] = out[from];
        }
      }
      width += next + 1 == 1 << width && width < 12 ? 1 : 0;
    }
    return length;
  }

  private static int runs(byte[] packed, byte[] out) {
    int length = 0;
    int at = 0;
    while (at + 1 < packed.length && length < out.length) {
      int header = packed[at++];
      int count = Math.min(out.length - length, Math.abs(header) + 1);
      if (header >= 0) {
        count = Math.min(count, packed.length - at);
        System.arraycopy(packed, at, out, length, count);
        at += count;
        length += count;
      } else if (header != Byte.MIN_VALUE) {
        Arrays.fill(out, length, length + count, packed[at++]);
        length += count;
      }
    }
    return length;
  }
}
