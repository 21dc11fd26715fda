package dev.ripple.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataDirectoryTest {
  @TempDir private Path root;

  @Test
  void remembersItsShardCountAndLeavesOtherFilesAlone() throws IOException {
    Path notes = Files.writeString(root.resolve("notes.txt"), "mine");
    DataDirectory.open(root, 2).close();
    try (DataDirectory again = DataDirectory.open(root, 4)) {
      assertThat(again.shards()).isEqualTo(2);
    }
    assertThat(root.resolve("ripple-dev.properties")).hasContent("format=1\nshards=2");
    assertThat(notes).hasContent("mine");
  }

  @Test
  void hasOneUserAtATime() {
    try (DataDirectory held = DataDirectory.open(root, 2)) {
      assertThatThrownBy(() -> DataDirectory.open(held.root(), 2))
          .hasMessageContaining("in use by another");
    }
  }

  @Test
  void refusesAnUnknownFormatAndChangesNothing() throws IOException {
    Path marker = Files.writeString(root.resolve("ripple-dev.properties"), "format=2\nshards=4\n");
    assertThatThrownBy(() -> DataDirectory.open(root, 4)).hasMessageContaining("format version 2");
    assertThat(root.toFile().list()).containsExactly("ripple-dev.properties");
    assertThat(marker).hasContent("format=2\nshards=4");
  }

  @Test
  void refusesToTakeOverSomeoneElsesFolders() throws IOException {
    Files.createDirectory(root.resolve("state"));
    assertThatThrownBy(() -> DataDirectory.open(root, 4)).hasMessageContaining("dev did not make");
    assertThat(root.toFile().list()).containsExactly("state");
  }

  @Test
  void refusesAFileAndANameThatKafkaWouldSplit() throws IOException {
    Path file = Files.createFile(root.resolve("file"));
    assertThatThrownBy(() -> DataDirectory.open(file, 4)).hasMessageContaining("not a directory");
    assertThatThrownBy(() -> DataDirectory.open(root.resolve("a,b"), 4))
        .hasMessageContaining("comma");
  }

  @Test
  void onlyItsOwnerCanEnterItWhetherItIsNewOrNot() throws IOException {
    Path data = root.resolve("data");
    for (int start = 0; start < 2; start++) {
      DataDirectory.open(data, 2).close();
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(data)))
          .isEqualTo("rwx------");
      Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
  }

  @Test
  void leavesADirectoryThatUsersShareOpenToThem() throws IOException {
    Files.setAttribute(root, "unix:mode", Integer.parseInt("1777", 8));

    assertThatThrownBy(() -> DataDirectory.open(root, 4)).hasMessageContaining("shared");
    assertThat(Files.getPosixFilePermissions(root)).hasSize(9);
  }
}
