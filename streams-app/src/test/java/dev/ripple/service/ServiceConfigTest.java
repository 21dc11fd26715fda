package dev.ripple.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServiceConfigTest {
  @ParameterizedTest
  @CsvSource({
    "shard, 3",
    "shards, 0",
    "shards, many",
    "replication.factor, 0",
    "create.topics, maybe",
    "topic.prefix, my shop",
    "solve.time.limit.ms, 10s",
    "commit.interval.ms, soon",
    "security.protocol, TLS",
    "processing.guarantee, at_least_once",
    "consumer.isolation.level, read_uncommitted",
    "auto.offset.reset, latest",
    "application.server, host:1",
    "schema.registry.url, registry",
    "http.port, 70000",
    "coupon.secret, short"
  })
  void namesTheSettingThatIsWrong(String name, String value) {
    assertThatThrownBy(() -> ServiceConfig.from(Map.of(name, value)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(name);
  }

  @Test
  void givesKafkaItsOwnSettingsAndNoOtherSecret() {
    ServiceConfig config =
        ServiceConfig.from(
            Map.of(
                "security.protocol", "SASL_SSL",
                "sasl.jaas.config", "kafka-secret",
                "producer.linger.ms", "7",
                "basic.auth.credentials.source", "USER_INFO",
                "basic.auth.user.info", "user:registry-secret",
                "http.token", "http-secret"));

    assertThat(config.kafkaSettings())
        .containsOnlyKeys("bootstrap.servers", "security.protocol", "sasl.jaas.config");
    assertThat(config.streamsSettings())
        .containsEntry("producer.linger.ms", "7")
        .containsKey("sasl.jaas.config");
    assertThat(config.streamsSettings().toString())
        .doesNotContain("registry-secret", "http-secret");
    assertThat(config.toString()).doesNotContain("secret");
  }

  @Test
  void keepsMarketsApartByTheirPrefix() {
    assertThat(ServiceConfig.from(Map.of()).applicationId()).isEqualTo("ripple");
    ServiceConfig europe = ServiceConfig.from(Map.of("topic.prefix", "eu."));
    assertThat(europe.applicationId()).isEqualTo("eu");
    assertThat(europe.topics().offers()).isEqualTo("eu.offers");
  }

  @Test
  void keepsItsStoresInTheUsersOwnDirectory() {
    assertThat(ServiceConfig.from(Map.of()).streamsSettings().get("state.dir"))
        .asString()
        .endsWith(Path.of(".ripple", "state").toString());
  }
}
