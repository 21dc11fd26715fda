package dev.ripple.input.row;

import org.jspecify.annotations.Nullable;

/** Text that does not state a valid event. The message gives the place, the field and the cause. */
public final class BadTextException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int line;
  private final int index;
  private final @Nullable String field;
  private final String reason;

  BadTextException(int line, int index, @Nullable String field, String reason) {
    super("line " + line + (field == null ? "" : ", field " + field) + ": " + reason);
    this.line = line;
    this.index = index;
    this.field = field;
    this.reason = reason;
  }

  /** The line of the text, from 1. */
  public int line() {
    return line;
  }

  /** The event's position among those of the text, from 0. */
  public int index() {
    return index;
  }

  /** The field at fault, or null if the fault is not in one field. */
  public @Nullable String field() {
    return field;
  }

  /** The cause alone, without the place. */
  public String reason() {
    return reason;
  }
}
