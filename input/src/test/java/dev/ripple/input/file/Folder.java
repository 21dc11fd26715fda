package dev.ripple.input.file;

import dev.ripple.input.value.TimeStyle;
import dev.ripple.pricing.Event;
import dev.ripple.pricing.kind.Kind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** A scenario folder under test, and the notes from reading it. */
final class Folder {
  static final long NOW = Instant.parse("2026-06-01T00:00:00Z").toEpochMilli();

  final List<String> notes = new ArrayList<>();
  private final Path path;
  private final Map<String, String> columns = new LinkedHashMap<>();
  private final Map<String, String> values = new LinkedHashMap<>();
  private final Map<String, String> skus = new LinkedHashMap<>();
  TimeStyle times = TimeStyle.UNSTATED;
  Charset encoding;
  String sheet;
  Long asOf;

  Folder(Path path) {
    this.path = path;
  }

  static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    return bytes.toByteArray();
  }

  Folder with(String name, String text) throws IOException {
    return with(name, text.getBytes(StandardCharsets.UTF_8));
  }

  Folder with(String name, byte[] bytes) throws IOException {
    Files.createDirectories(path.resolve(name).getParent());
    Files.write(path.resolve(name), bytes);
    return this;
  }

  List<Event> read() {
    return read("", null, false);
  }

  Folder column(String field, String header) {
    columns.put(field, header);
    return this;
  }

  Folder set(String field, String value) {
    values.put(field, value);
    return this;
  }

  Folder sku(String name, String sku) {
    skus.put(name, sku);
    return this;
  }

  List<Event> read(String name, Kind kind, boolean directed) {
    return read(kind, directed, name);
  }

  List<Event> read(Kind kind, boolean directed, String... names) {
    ReadOptions options = new ReadOptions(columns, values, skus, times, encoding, sheet);
    return new ScenarioReader(kind, directed, options, notes::add)
        .read(Stream.of(names).map(path::resolve).toList(), NOW, asOf)
        .events();
  }

  /** All notes, one a line. */
  String told() {
    return String.join("\n", notes);
  }

  static long at(String time) {
    return Instant.parse(time).toEpochMilli();
  }
}
