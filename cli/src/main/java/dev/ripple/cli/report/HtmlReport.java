package dev.ripple.cli.report;

import dev.ripple.simulation.PolicyComparison;
import freemarker.template.Configuration;
import freemarker.template.TemplateException;
import freemarker.template.TemplateExceptionHandler;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Locale;
import java.util.Map;

/** A comparison as one page, which runs no script and loads nothing. */
public final class HtmlReport {
  private HtmlReport() {}

  public static String of(PolicyComparison comparison) {
    Configuration templates = new Configuration(Configuration.VERSION_2_3_34);
    templates.setClassForTemplateLoading(HtmlReport.class, "");
    templates.setDefaultEncoding("UTF-8");
    templates.setLocale(Locale.ROOT);
    templates.setNumberFormat("0.0;; roundingMode=halfUp");
    templates.setTemplateExceptionHandler(TemplateExceptionHandler.RETHROW_HANDLER);
    StringWriter page = new StringWriter();
    try {
      // The ending .ftlh has every value escaped, so that users' text stays text.
      templates
          .getTemplate("report.ftlh")
          .process(Map.of("comparison", comparison, "summary", new Summary(comparison)), page);
    } catch (IOException | TemplateException e) {
      throw new IllegalStateException("cannot fill in the report", e);
    }
    return page.toString();
  }
}
