package dev.ripple.embedded;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/** The catalogue on disk. A change is saved before anyone hears of it. Thread-safe. */
final class SchemaBookFile {
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

  private final Path file;
  private SchemaBook catalogue;

  SchemaBookFile(Path directory) {
    this.file = directory.resolve("schemas.json");
    try {
      Files.createDirectories(directory);
      this.catalogue = Files.exists(file) ? load(file) : SchemaBook.empty();
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot read the schemas in " + file + ": " + e.getMessage(), e);
    }
  }

  /** A snapshot, which is not to be changed. */
  synchronized SchemaBook read() {
    return catalogue;
  }

  synchronized <T> T change(Function<SchemaBook, T> change) {
    try {
      SchemaBook draft = JSON.readValue(JSON.writeValueAsBytes(catalogue), SchemaBook.class);
      T result = change.apply(draft);
      if (!draft.equals(catalogue)) {
        DurableFile.replace(file, JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(draft));
        catalogue = draft;
      }
      return result;
    } catch (IOException e) {
      throw new RegistryError(RegistryError.STORE_FAILED, "Cannot save " + file + ": " + e);
    }
  }

  private static SchemaBook load(Path file) throws IOException {
    JsonNode saved = JSON.readTree(file.toFile());
    if (saved.path("format").asInt() != SchemaBook.FORMAT) {
      throw new IllegalStateException(
          file
              + " has the format version "
              + saved.path("format").asText("unknown")
              + ", and this Ripple reads "
              + SchemaBook.FORMAT);
    }
    return JSON.treeToValue(saved, SchemaBook.class);
  }
}
