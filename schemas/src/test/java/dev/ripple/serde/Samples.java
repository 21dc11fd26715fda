package dev.ripple.serde;

import dev.ripple.avro.ReviewEvent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;

/** Records and bytes, made without the code under test. */
final class Samples {
  static final String TOPIC = "ripple.reviews";
  static final String SUBJECT = "/subjects/ripple.reviews-value";
  static final Path AVSC_FILES = Path.of("src/main/avro");
  static final ReviewEvent REVIEW =
      new ReviewEvent("p", "ann", 4.0, false, Instant.ofEpochMilli(1), null);

  /** The review by Avro's specification: "p", "ann", 4.0, false, 1, null. */
  static final String REVIEW_HEX = "0270" + "06616e6e" + "0000000000001040" + "00" + "02" + "00";

  private Samples() {}

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  /** The review under a schema id. */
  static byte[] review(int id) {
    return framed(id, hex(REVIEW_HEX));
  }

  static byte[] framed(int id, byte[] avro) {
    return ByteBuffer.allocate(5 + avro.length).put((byte) 0).putInt(id).put(avro).array();
  }

  /** A record schema in Ripple's namespace; single quotes stand for double ones. */
  static Schema schema(String name, String fields) {
    String json =
        "{'type':'record','namespace':'dev.ripple.avro','name':'"
            + name
            + "','fields':["
            + fields
            + "]}";
    return new Schema.Parser().parse(json.replace('\'', '"'));
  }

  static GenericData.Record record(Schema schema, Object... values) {
    GenericData.Record record = new GenericData.Record(schema);
    for (int i = 0; i < values.length; i++) {
      record.put(i, values[i]);
    }
    return record;
  }

  /** A map is written sorted by key, so that equal data gives equal bytes. */
  static byte[] avro(Schema schema, Object datum) {
    try {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      new GenericDatumWriter<Object>(schema) {
        @Override
        protected Iterable<Map.Entry<Object, Object>> getMapEntries(Object map) {
          List<Map.Entry<Object, Object>> entries = new ArrayList<>();
          super.getMapEntries(map).forEach(entries::add);
          entries.sort(Comparator.comparing(entry -> entry.getKey().toString()));
          return entries;
        }
      }.write(datum, EncoderFactory.get().directBinaryEncoder(out, null));
      return out.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The schemas as their files have them. */
  static List<Schema> published() {
    try (Stream<Path> files = Files.list(AVSC_FILES)) {
      List<Schema> schemas = new ArrayList<>();
      for (Path file : files.sorted().toList()) {
        schemas.add(new Schema.Parser().parse(file.toFile()));
      }
      return schemas;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
