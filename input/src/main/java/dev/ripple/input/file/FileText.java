package dev.ripple.input.file;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** A file's text, unpacked and strictly decoded. */
final class FileText {
  static final int MOST_BYTES = 1 << 30;
  static final String TOO_LARGE = "holds more than 1 GiB of text; split it into several files";
  private static final int ENOUGH_FOR_A_HEADER = 1 << 17;
  private static final String ADVICE =
      "save the file as UTF-8, or name its encoding with a flag such as --encoding windows-1252";

  private FileText() {}

  static boolean isZip(byte[] bytes) {
    return startsWith(bytes, 'P', 'K', 3, 4);
  }

  /**
   * The text, in the encoding that its byte-order mark names or else in UTF-8. A file that is
   * neither is read as {@code stated}, so one folder may hold both sorts.
   */
  static String decode(InputFile source, byte[] bytes, @Nullable Charset stated) {
    if (startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
      throw source.refuse(
          "is an old .xls workbook, or one with a password; save it as .xlsx with no password, or as CSV");
    }
    ByteOrderMark mark = markOf(bytes);
    Charset charset = mark == null ? UTF_8 : Charset.forName(mark.getCharsetName());
    int start = mark == null ? 0 : mark.length();
    Decoded decoded = Decoded.of(bytes, start, charset);
    if (!decoded.whole && mark == null && stated != null) {
      charset = stated;
      decoded = Decoded.of(bytes, start, charset);
    }
    if (!decoded.whole) {
      throw source.refuse(
          (int) (decoded.text + ".").lines().count(),
          "a byte here is not valid in the encoding " + charset + "; " + ADVICE);
    }
    return decoded.text;
  }

  /** A text, or as much of it as comes before a bad byte. */
  private record Decoded(String text, boolean whole) {
    static Decoded of(byte[] bytes, int start, Charset charset) {
      String text = new String(bytes, start, bytes.length - start, charset);
      boolean valid = text.indexOf('\uFFFD') < 0;
      // That character stands in for a bad byte, but a file may also hold it.
      if (!valid) {
        CharBuffer good = CharBuffer.allocate(bytes.length);
        ByteBuffer encoded = ByteBuffer.wrap(bytes, start, bytes.length - start);
        valid = charset.newDecoder().decode(encoded, good, true).isUnderflow();
        text = good.flip().toString();
      }
      // UTF-16 and ISO-2022 can pass for UTF-8, but no table starts with a NUL or shifts its
      // alphabet.
      int nul = text.lastIndexOf('\0', 1);
      int odd = nul >= 0 ? nul : text.indexOf("\033$");
      return odd < 0 ? new Decoded(text, valid) : new Decoded(text.substring(0, odd), false);
    }
  }

  /** The start of a file, unpacked. */
  static byte[] firstBytes(InputFile source) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(source.path()))) {
      in.mark(1);
      boolean packed = in.read() == 0x1F;
      in.reset();
      try (InputStream content = packed ? new GZIPInputStream(in) : in) {
        return content.readNBytes(ENOUGH_FOR_A_HEADER);
      }
    } catch (IOException e) {
      throw source.refuse("cannot be read: " + e.getMessage());
    }
  }

  /** Text in which at least the ASCII letters are right, which is enough to know a header by. */
  static String roughly(byte[] bytes) {
    return new String(bytes, US_ASCII).replace("\uFFFD", "").replace("\0", "");
  }

  /** The whole file, unpacked. */
  static byte[] bytes(InputFile source) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(source.path())) {
      bytes = readAll(in, source);
    } catch (AccessDeniedException e) {
      throw source.refuse("cannot be read: permission denied");
    } catch (IOException e) {
      throw source.refuse("cannot be read: " + e.getMessage());
    }
    // Browsers unpack a download and keep its name, so the content decides and not the suffix.
    if (bytes.length == 0 || bytes[0] != 0x1F) {
      return bytes;
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes), 1 << 16)) {
      return readAll(in, source);
    } catch (EOFException e) {
      throw source.refuse("the gzip data is truncated; copy or download the file again");
    } catch (IOException e) {
      throw source.refuse("the gzip data is damaged: " + e.getMessage());
    }
  }

  private static byte[] readAll(InputStream in, InputFile source) throws IOException {
    byte[] bytes = in.readNBytes(MOST_BYTES);
    if (in.read() >= 0) {
      throw source.refuse(TOO_LARGE);
    }
    return bytes;
  }

  private static @Nullable ByteOrderMark markOf(byte[] bytes) {
    try (BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get()) {
      return in.getBOM();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || (bytes[i] & 0xFF) != prefix[i]) {
        return false;
      }
    }
    return true;
  }
}
