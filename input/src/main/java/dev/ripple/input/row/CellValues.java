package dev.ripple.input.row;

import dev.ripple.input.value.BadValueException;
import dev.ripple.input.value.DecimalMark;
import dev.ripple.input.value.Decimals;
import dev.ripple.input.value.TimeStyle;
import dev.ripple.input.value.Times;
import dev.ripple.pricing.kind.Field;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads single amounts and times, for a table whose rows are not yet events. All of its cells must
 * be observed before any is read, since one may settle how another is meant.
 */
public final class CellValues {
  private final Decimals decimals;
  private final TimeStyle style;
  private final List<String> yearLastDates = new ArrayList<>();
  private boolean assumedUtc;

  /** No cells yet. */
  public CellValues(DecimalMark mark, TimeStyle style) {
    this.decimals = new Decimals(mark);
    this.style = style;
  }

  /** Takes note of a cell that holds an amount or a quantity. */
  public void observeNumber(String cell) {
    decimals.observe(cell, Field.Type.MONEY);
  }

  /** Takes note of a cell that holds a time. */
  public void observeTime(String cell) {
    if (style.order() == null && Times.hasYearLast(cell)) {
      yearLastDates.add(cell);
    }
  }

  /**
   * An amount or a quantity, in millionths.
   *
   * @throws BadTextException if the cell holds none, or a negative one
   */
  public long micros(int line, String column, String cell) {
    try {
      long micros = decimals.micros(cell, Field.Type.MONEY);
      if (micros < 0) {
        throw new BadValueException(cell, "is negative");
      }
      return micros;
    } catch (BadValueException e) {
      throw new BadTextException(line, 0, column, e.getMessage());
    }
  }

  /** The currency sign or code beside an amount, if there is one. */
  public @Nullable String currencyOf(String cell) {
    return decimals.currencyOf(cell, Field.Type.MONEY);
  }

  /**
   * A time.
   *
   * @throws BadTextException if the cell holds none
   */
  public Instant time(int line, String column, String cell) {
    if (style.order() == null && Times.hasYearLast(cell)) {
      throw new BadTextException(line, 0, column, Times.askForOrder(cell, yearLastDates.stream()));
    }
    try {
      Times.refuseSerialDate(cell);
      assumedUtc = assumedUtc || (style.zone() == null && Times.lacksZone(cell));
      return Instant.ofEpochMilli(Times.epochMillis(cell, style));
    } catch (BadValueException e) {
      throw new BadTextException(line, 0, column, e.getMessage());
    }
  }

  /** Whether a time was taken as UTC because neither it nor the style named a zone. */
  public boolean assumedUtc() {
    return assumedUtc;
  }
}
