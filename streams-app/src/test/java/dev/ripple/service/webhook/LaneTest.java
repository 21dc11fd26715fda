package dev.ripple.service.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaneTest {
  private final List<Message> released = new ArrayList<>();
  private Lane lane = new Lane(Bookmark.read(null));
  private OffsetAndMetadata stored = new OffsetAndMetadata(0);

  private static ConsumerRecord<byte[], byte[]> record(long offset, int key) {
    return new ConsumerRecord<>(String.valueOf(key), 0, offset, null, null);
  }

  private void read() {
    lane.read(
        record ->
            Optional.of(
                new Message(
                    "", record.topic(), new TopicPartition("", 0), record.offset(), 0, false, "")),
        released::add);
  }

  private void commit() {
    lane.bookmarkToCommit()
        .ifPresent(
            bookmark -> {
              stored = bookmark.write();
              lane.committed(bookmark, released::add);
            });
  }

  private void restart(List<ConsumerRecord<byte[], byte[]>> log, long end) {
    released.clear();
    lane = new Lane(Bookmark.read(stored));
    lane.add(log.stream().filter(record -> record.offset() >= stored.offset()).toList(), end);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 60, 2000})
  void throughCrashesEveryMessageArrivesAndNoKeyGoesBack(int keys) {
    Random random = new Random(keys);
    List<ConsumerRecord<byte[], byte[]>> log =
        LongStream.range(0, 2000).mapToObj(at -> record(3 * at, random.nextInt(keys))).toList();
    Map<String, Long> latest = new HashMap<>();
    Set<Long> arrived = new HashSet<>();
    restart(log, 6000);
    for (int step = 0; step < 1_000_000 && stored.offset() < 6000; step++) {
      int choice = random.nextInt(100);
      if (choice < 2) {
        restart(log, 6000);
      } else if (choice < 20) {
        read();
      } else if (choice < 35) {
        commit();
      } else if (!released.isEmpty()) {
        Message message = released.remove(random.nextInt(released.size()));
        assertThat(message.offset()).isGreaterThanOrEqualTo(latest.getOrDefault(message.key(), 0L));
        latest.put(message.key(), message.offset());
        arrived.add(message.offset());
        lane.delivered(message);
      }
    }
    assertThat(arrived).hasSameSizeAs(log);
    assertThat(stored.offset()).isEqualTo(6000);
  }

  @Test
  void aStuckMessageHoldsUpOnlyItsKeyAndIsAllThatARestartSendsAgain() {
    List<ConsumerRecord<byte[], byte[]>> log =
        LongStream.range(0, 1000).mapToObj(at -> record(at, (int) at % 999)).toList();
    restart(log, 1000);
    read();
    assertThat(released).hasSize(Lane.MOST_WAITING);
    released.remove(0);
    while (!released.isEmpty()) {
      lane.delivered(released.remove(0));
      commit();
      read();
    }
    assertThat(Bookmark.read(stored)).isEqualTo(new Bookmark(List.of(0L, 999L), 1000));
    assertThat(lane.lag(1000)).isEqualTo(2);

    restart(log, 1000);
    read();
    assertThat(released).map(Message::offset).containsExactly(0L);

    List<ConsumerRecord<byte[], byte[]>> compacted = log.subList(1, 1000);
    restart(compacted, 1000);
    read();
    assertThat(released).map(Message::offset).containsExactly(999L);
    assertThat(lane.lag(1000)).isOne();
  }

  @Test
  void aRecordThatCannotBeReadYetIsKept() {
    lane.add(List.of(record(4, 0)), 6);
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                lane.read(
                    record -> {
                      throw new IllegalStateException();
                    },
                    released::add));
    assertThat(lane.bookmarkToCommit()).isEmpty();
    read();
    assertThat(released).hasSize(1);
  }

  @Test
  void theStoredFormIsPinnedAndFitsABrokersLimit() {
    assertThat(new Bookmark(List.of(7L, 9L), 50).write())
        .isEqualTo(new OffsetAndMetadata(7, "1 2 15"));
    for (String foreign : List.of("", "2 2 15", "1 ?")) {
      assertThat(Bookmark.read(new OffsetAndMetadata(7, foreign)))
          .isEqualTo(new Bookmark(List.of(), 7));
    }
    List<Long> sparse = LongStream.range(0, Lane.MOST_WAITING).map(at -> at << 50).boxed().toList();
    Bookmark longest = new Bookmark(sparse, 1L << 60);
    assertThat(longest.write().metadata()).hasSizeLessThan(4096);
    assertThat(Bookmark.read(longest.write())).isEqualTo(longest);
  }
}
