package dev.ripple.input.value;

/** What the form of a text says of its decimal mark, before any of its numbers is seen. */
public enum DecimalMark {
  /** Always a point, as in JSON. */
  POINT,
  /** A point, unless the numbers show otherwise. */
  LIKELY_POINT,
  /** Either: semicolons between fields often go with decimal commas. */
  UNKNOWN
}
