package dev.ripple.input.value;

/** Whether the day or the month comes first in a date such as 03/04/2026. */
public enum DateOrder {
  DMY,
  MDY
}
