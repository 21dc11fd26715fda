package dev.ripple.service.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.format.Origin;
import dev.ripple.service.format.ShardMessage.Undecoded;
import dev.ripple.service.shard.ShardRig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;

class SchemaQueuesTest {
  private final KeyValueStore<Bytes, byte[]> store =
      ShardStore.BACKLOG.in(new ShardRig(Duration.ZERO).context);

  @Test
  void aSchemaThatNeverComesHoldsUpNoOtherAlsoAfterARestart() {
    SchemaQueues before = new SchemaQueues(store);
    for (int offset = 0; offset < 9; offset++) {
      byte[] value = {0, 0, 0, 0, (byte) (offset % 3), 42};
      before.add(new Undecoded(new Origin(Kinds.REVIEWS, 0, offset, 0), null, value, null, null));
    }

    SchemaQueues queues = new SchemaQueues(store);
    assertThat(take(queues, record -> record.value()[4] != 0))
        .containsExactlyInAnyOrder(1L, 2L, 4L, 5L, 7L, 8L);
    assertThat(queues.isEmpty()).isFalse();
    assertThat(take(new SchemaQueues(store), record -> true)).containsExactly(0L, 3L, 6L);
    assertThat(new SchemaQueues(store).isEmpty()).isTrue();
  }

  private static List<Long> take(SchemaQueues queues, Predicate<Undecoded> decodable) {
    List<Long> offsets = new ArrayList<>();
    for (int turn = 0; turn < 30; turn++) {
      queues.offerOne(
          record -> decodable.test(record) && offsets.add(record.origin().offset()),
          Slice.of(Duration.ZERO));
    }
    return offsets;
  }
}
