package dev.ripple.service.format;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.io.BinaryData;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Writes what {@link Unpacker} reads. Numbers are Avro's varints; bytes and text follow a length.
 */
final class Packer {
  private static final int LONGEST_NUMBER = 10;

  private byte[] bytes = new byte[64];
  private int size;

  Packer tag(int tag) {
    reserve(1);
    bytes[size++] = (byte) tag;
    return this;
  }

  Packer flag(boolean flag) {
    return tag(flag ? 1 : 0);
  }

  Packer number(long number) {
    reserve(LONGEST_NUMBER);
    size += BinaryData.encodeLong(number, bytes, size);
    return this;
  }

  Packer optionalNumber(@Nullable Number number) {
    return number == null ? flag(false) : flag(true).number(number.longValue());
  }

  Packer duration(Duration duration) {
    return number(duration.getSeconds()).number(duration.getNano());
  }

  Packer text(String text) {
    return bytes(text.getBytes(StandardCharsets.UTF_8));
  }

  Packer optionalText(@Nullable String text) {
    return text == null ? flag(false) : flag(true).text(text);
  }

  Packer texts(List<String> texts) {
    number(texts.size());
    texts.forEach(this::text);
    return this;
  }

  Packer numbers(List<Long> numbers) {
    number(numbers.size());
    numbers.forEach(this::number);
    return this;
  }

  Packer bytes(byte[] content) {
    return number(content.length).rest(content);
  }

  Packer optionalBytes(byte @Nullable [] content) {
    return content == null ? flag(false) : flag(true).bytes(content);
  }

  /** Bytes with no length before them. At the end of a key, they sort as they are. */
  Packer rest(byte[] content) {
    reserve(content.length);
    System.arraycopy(content, 0, bytes, size, content.length);
    size += content.length;
    return this;
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  Bytes toKey() {
    return Bytes.wrap(toBytes());
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, 2 * bytes.length));
    }
  }
}
