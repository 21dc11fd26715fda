package dev.ripple.pricing.uncertain.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One regressor that is made from a trait.
 *
 * @param level null for a number
 * @param unit for a number, how far above the mean the column's 1 is
 */
public record TraitColumn(
    String trait, Type type, @Nullable String level, double mean, double unit) {
  /** Stored models hold these names. */
  public enum Type {
    NUMBER,
    /** 1 for a customer who lacks a number that others have. */
    MISSING,
    LEVEL
  }

  /** Numbers are clipped to so many standard deviations. */
  private static final double FARTHEST = 4;

  double of(@Nullable Object value) {
    return switch (type) {
      case NUMBER ->
          value instanceof Double number
              ? Math.max(-FARTHEST, Math.min((number - mean) / unit, FARTHEST))
              : 0;
      case MISSING -> value == null ? 1 : 0;
      case LEVEL -> Objects.equals(value, level) ? 1 : 0;
    };
  }
}
