package dev.ripple.input.file;

import dev.ripple.pricing.Event;
import dev.ripple.pricing.kind.Events;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;

/** E-mail addresses as customers' ids. */
final class Emails {
  private Emails() {}

  /** An address in lower case, since shops keep it as it was typed. Any other id stays as it is. */
  static String asId(String id) {
    return id.indexOf('@') > 0 ? id.toLowerCase(Locale.ROOT) : id;
  }

  /** Notes addresses that are two customers only because one file has them with capitals. */
  static void noteTwoSpellings(List<Event> events, Consumer<String> notes) {
    Set<String> ids = new HashSet<>();
    events.forEach(event -> ids.addAll(Events.customerIds(event)));
    List<String> doubled =
        ids.stream().filter(id -> !asId(id).equals(id) && ids.contains(asId(id))).sorted().toList();
    if (!doubled.isEmpty()) {
      notes.accept(
          "%d address(es) count as two customers, such as \"%s\" and \"%s\"; write them in lower case"
              .formatted(doubled.size(), doubled.get(0), asId(doubled.get(0))));
    }
  }
}
