package dev.ripple.benchmarks;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** One line of JSON. Measured figures keep four digits. */
public final class Measurements {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();

  public Measurements add(String name, String text) {
    json.put(name, text);
    return this;
  }

  public Measurements add(String name, long count) {
    json.put(name, count);
    return this;
  }

  public Measurements add(String name, double figure) {
    if (Double.isFinite(figure)) {
      json.put(
          name,
          new BigDecimal(BigDecimal.valueOf(figure).round(new MathContext(4)).toPlainString()));
    } else {
      json.putNull(name);
    }
    return this;
  }

  public Measurements add(String name, Measurements group) {
    json.set(name, group.json);
    return this;
  }

  public void print() {
    System.out.println(json);
  }

  public static double median(double... figures) {
    return Arrays.stream(figures).sorted().toArray()[figures.length / 2];
  }
}
