package dev.ripple.service.webhook;

import java.util.Optional;
import java.util.Set;

/** Who has been erased, as this instance's shards know it. Thread-safe. */
public interface ErasedCustomers {
  /** False while the instance has no shard to ask. */
  boolean canBeAsked();

  /** Those of the customers who were ever erased. Empty if that is not known at the moment. */
  Optional<Set<String>> among(Set<String> customerIds);
}
