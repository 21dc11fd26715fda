package dev.ripple.serde;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ripple.input.avro.EventRecords;
import dev.ripple.pricing.kind.Field;
import dev.ripple.pricing.kind.Kind;
import dev.ripple.pricing.kind.Kinds;
import java.util.List;
import org.apache.avro.Schema;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The serdes cannot see the description of the kinds, and go by the schemas alone. This module sees
 * both, and holds them together.
 */
class KindConventionsTest {
  static List<Kind> kinds() {
    return Kinds.ALL;
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theSerdesKnowEveryNameThatFilesAccept(Kind kind) {
    for (Field field : kind.fields()) {
      Schema.Field inAvro =
          schemaOf(kind).getFields().stream()
              .filter(candidate -> FieldNames.stem(candidate).equals(FieldNames.fold(field.name())))
              .findFirst()
              .orElseThrow();

      assertThat(FieldNames.otherNames(inAvro))
          .as("the other names of %s; give them as aliases in its .avsc file", field.name())
          .containsAll(field.aliases().stream().map(FieldNames::fold).toList());
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theSerdesFindTheKindAndItsRemovalFlag(Kind kind) {
    Schema.Field removal = EventSchemas.removalOf(schemaOf(kind));

    assertThat(EventSchemas.all()).contains(schemaOf(kind));
    assertThat(removal == null ? null : removal.name())
        .isEqualTo(kind.removalFlag() == null ? null : kind.removalFlag().name());
  }

  private static Schema schemaOf(Kind kind) {
    return GeneratedClasses.schemaOf(EventRecords.typeOf(kind));
  }
}
