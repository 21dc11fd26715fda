package dev.ripple.service;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;

/** Gets {@code state.dir} ready for a stream that has been made, and not yet started. */
final class LocalState {
  private LocalState() {}

  /**
   * Shuts other users out, since making the stream has opened the directory to its group. Clears it
   * if the topics have been made anew, or are those of another cluster.
   */
  static void prepare(KafkaStreams streams, StreamsConfig settings, Uuid changelogId) {
    Path root = Path.of(settings.getString(StreamsConfig.STATE_DIR_CONFIG));
    String applicationId = settings.getString(StreamsConfig.APPLICATION_ID_CONFIG);
    Path note = root.resolve(applicationId + ".changelog-id");
    try {
      makePrivate(root.resolve(applicationId));
      try {
        makePrivate(root);
      } catch (FileSystemException notItsOwner) {
        // As with a mounted volume. All the stores are in the folder that has just been closed.
      }
      if (!Files.exists(note) || !Files.readString(note).equals(changelogId.toString())) {
        streams.cleanUp();
        Files.writeString(note, changelogId.toString());
      }
    } catch (IOException e) {
      throw new ServiceException("Could not use " + root + ": " + e + ". Check state.dir.", e);
    }
  }

  private static void makePrivate(Path directory) throws IOException {
    PosixFileAttributeView view =
        Files.getFileAttributeView(directory, PosixFileAttributeView.class);
    if (view != null) {
      view.setPermissions(PosixFilePermissions.fromString("rwx------"));
    }
  }
}
