package dev.ripple.cli.report;

import dev.ripple.simulation.PolicyComparison;
import dev.ripple.simulation.PolicyResult;
import dev.ripple.simulation.RunResult;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Each policy's mean profit as the visits go by, with its name at the end of its line. */
final class ProfitChart {
  private static final double WIDTH = 900;
  private static final double HEIGHT = 360;
  private static final double LEFT = 90;
  private static final double RIGHT = WIDTH - 190;
  private static final double TOP = 12;
  private static final double BOTTOM = HEIGHT - 30;
  private static final double LABEL_HEIGHT = 16;
  private static final int MOST_ROUNDS_NAMED = 6;

  private ProfitChart() {}

  static Markup draw(String title, PolicyComparison comparison) {
    List<BigDecimal> values =
        comparison.results().stream().flatMap(result -> curve(result).stream()).toList();
    Axis axis = new Axis(values, BOTTOM, TOP);
    Markup svg = new Markup();
    svg.add("<svg viewBox=\"0 0 %s %s\" role=\"img\" aria-label=\"%s\">", WIDTH, HEIGHT, title);
    for (BigDecimal tick : axis.ticks()) {
      double y = axis.pixel(tick);
      svg.add(
          "<path class=\"%s\" d=\"M%s %sH%s\"/>",
          tick.signum() == 0 ? "zero" : "grid", LEFT, y, RIGHT);
      svg.add(
          "<text class=\"tick end\" x=\"%s\" y=\"%s\">%s</text>",
          LEFT - 8, y + 4, axis.label(tick));
    }
    drawRounds(svg, comparison.assumptions().visits());
    List<PolicyResult> highestFirst = new ArrayList<>(comparison.results());
    highestFirst.sort(Comparator.comparing(result -> result.realised().mean().negate()));
    double labelY = TOP - LABEL_HEIGHT;
    int labelsLeft = highestFirst.size();
    for (PolicyResult result : highestFirst) {
      List<BigDecimal> curve = curve(result);
      Markup points = new Markup();
      for (int step = 0; step < curve.size(); step++) {
        points.add("%s,%s", x((double) step / RunResult.CURVE_STEPS), axis.pixel(curve.get(step)));
      }
      String policy = result.policy().label();
      double end = axis.pixel(result.realised().mean());
      // Labels keep clear of each other, and leave room for those still to come.
      labelY =
          Math.min(
              Math.max(end, labelY + LABEL_HEIGHT),
              BOTTOM + LABEL_HEIGHT - --labelsLeft * LABEL_HEIGHT);
      svg.add("<polyline class=\"%s\" points=\"%s\"/>", policy, points);
      svg.add(
          "<path class=\"leader %s\" d=\"M%s %sL%s %s\"/>", policy, RIGHT, end, RIGHT + 16, labelY);
      svg.add(
          "<text class=\"%s\" x=\"%s\" y=\"%s\">%s</text>", policy, RIGHT + 20, labelY + 4, policy);
    }
    return svg.add("</svg>");
  }

  private static void drawRounds(Markup svg, int rounds) {
    int every = (rounds + MOST_ROUNDS_NAMED - 1) / MOST_ROUNDS_NAMED;
    for (int round = 0; round <= rounds; round += every) {
      double x = x((double) round / rounds);
      svg.add("<path class=\"grid\" d=\"M%s %sV%s\"/>", x, TOP, BOTTOM);
      svg.add(
          "<text class=\"tick middle\" x=\"%s\" y=\"%s\">%s</text>",
          x, BOTTOM + 20, round == 0 ? "launch" : "after visit " + round);
    }
  }

  private static double x(double share) {
    return LEFT + (RIGHT - LEFT) * share;
  }

  private static List<BigDecimal> curve(PolicyResult result) {
    return IntStream.rangeClosed(0, RunResult.CURVE_STEPS)
        .mapToObj(step -> result.profitAt(step).mean())
        .toList();
  }
}
