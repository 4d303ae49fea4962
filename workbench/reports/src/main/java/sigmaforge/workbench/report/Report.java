package sigmaforge.workbench.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import sigmaforge.workbench.text.TextTable;

/** A page in the making. All text that it is given stays text. */
public final class Report {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

    private final String title;
    private final String subtitle;
    private final StringBuilder findings = new StringBuilder();
    private final StringBuilder body = new StringBuilder();
    private final List<Chart> charts = new ArrayList<>();

    public Report(String title, String subtitle) {
        this.title = title;
        this.subtitle = subtitle;
    }

    /** Adds to the findings that lead the page, in this order. */
    public Report finding(Finding finding) {
        String level = finding.level().name().toLowerCase(Locale.ROOT);
        findings.append("<li class=\"" + level + "\">" + escaped(finding.text()) + "</li>\n");
        return this;
    }

    /** Starts a section, with a line on how to read it. */
    public Report section(String heading, String explanation) {
        body.append(element("h2", heading)).append(explanation.isEmpty() ? "" : element("p", explanation));
        return this;
    }

    public Report table(TextTable table) {
        body.append("<div class=\"table\"><table>\n").append(row("th", table.headings()));
        table.rows().forEach(cells -> body.append(row("td", cells)));
        body.append("</table></div>\n");
        return this;
    }

    /** Adds lines as a terminal would show them. */
    public Report lines(List<String> lines) {
        body.append(element("pre", String.join("\n", lines)));
        return this;
    }

    /** Adds a section of charts, unless there are none. */
    public Report charts(String heading, String explanation, List<Chart> added) {
        if (!added.isEmpty()) {
            section(heading, explanation);
            body.append("<div class=\"charts\">\n");
            added.forEach(chart -> body.append("<figure>" + element("figcaption", chart.title()) + "</figure>\n"));
            body.append("</div>\n");
            charts.addAll(added);
        }
        return this;
    }

    public String html() {
        return """
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy"
                      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
                %s<style>%s%s</style>
                </head>
                <body>
                %s%s<ul class="findings">
                %s</ul>
                %s<script type="application/json" id="charts">%s</script>
                <script>/* uPlot: %s */
                %s</script>
                <script>%s</script>
                </body>
                </html>
                """.formatted(
                        element("title", title),
                        resource(UPLOT + "dist/uPlot.min.css"),
                        resource("report.css"),
                        element("h1", title),
                        element("p", subtitle),
                        findings,
                        body,
                        chartData(),
                        resource(UPLOT + "LICENSE"),
                        // The library's first line holds only its address.
                        resource(UPLOT + "dist/uPlot.iife.min.js").replaceFirst("^/\\*!.*?\\*/\\s*", ""),
                        resource("report.js"));
    }

    private String chartData() {
        try {
            return JsonMapper.builder()
                    .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                    .build()
                    .writeValueAsString(charts)
                    .replaceAll("(?<=[\\[,])\"(NaN|-?Infinity)\"(?=[],])", "null")
                    .replace("<", "\\u003c");
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String row(String tag, List<String> cells) {
        return cells.stream()
                .map(cell -> element(tag, cell).strip())
                .collect(Collectors.joining("", "<tr>", "</tr>\n"));
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + escaped(text) + "</" + tag + ">\n";
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
