package dev.ripple.service.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ripple.pricing.kind.Kinds;
import dev.ripple.service.ServiceConfig;
import dev.ripple.service.ServiceException;
import dev.ripple.service.Topics;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayoutTest {
  private static final Topics NAMES = new Topics("shop.");
  private static final Layout RELEASED =
      Layout.parse("format=1\nshards=3\napplication.id=shop\n", NAMES);

  @Test
  void theFirstReleasesTextStandsForItsFormatAndTopics() {
    assertThat(RELEASED.shards()).isEqualTo(3);
    assertThat(RELEASED.storeFormat()).isOne();

    assertThat(RELEASED.topics()).hasSize(19);
  }

  @Test
  void thePlanHasEveryReleasedTopicAndEveryKind() {
    TopicPlan plan =
        new TopicPlan(ServiceConfig.from(Map.of("topic.prefix", "shop.")).topicSettings(), 1);
    assertThat(plan.names()).containsAll(Kinds.ALL.stream().map(NAMES::input).toList());
    assertThat(plan.names()).containsAll(RELEASED.topics());
  }

  @Test
  void theTextKeepsTheLinesThatReleasedClientsRead() {
    Layout layout = new Layout(3, "shop", 2, Set.of("shop.b", "shop.a"));
    assertThat(layout.toText())
        .isEqualTo(
            "format=1\nshards=3\napplication.id=shop\nstore.format=2\ntopics=shop.a,shop.b\n");
    assertThat(Layout.parse(layout.toText() + "later=line\n", NAMES)).isEqualTo(layout);
  }

  @Test
  void theProtocolFollowsTheFormatAndTheTopicsAndNeverChangesOtherwise() {
    assertThat(
            Stream.of(
                    RELEASED,
                    new Layout(3, "shop", 2, RELEASED.topics()),
                    new Layout(3, "shop", 2, Set.of("shop.a")))
                .map(Layout::groupProtocol))
        .doesNotHaveDuplicates();
    assertThat(new Layout(3, "shop", 2, Set.of("b", "a")).groupProtocol())
        .isEqualTo("ripple-2-2cd913df");
  }

  @ParameterizedTest
  @CsvSource({
    "shards=1;application.id=a,format version (none)",
    "format=1;application.id=a,line for shards",
    "format=1;shards=1,line for application.id",
    "format=1;shards=1;application.id=a;topics=t,line for store.format",
    "format=1;shards=1;application.id=a;store.format=2,line for topics"
  })
  void aDamagedTextIsRefused(String lines, String cause) {
    assertThatThrownBy(() -> Layout.parse(lines.replace(';', '\n'), NAMES))
        .isInstanceOf(ServiceException.class)
        .hasMessageContainingAll("shop.internal.layout", cause);
  }
}
