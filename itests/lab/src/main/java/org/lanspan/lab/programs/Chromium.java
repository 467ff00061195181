package org.lanspan.lab.programs;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.lanspan.lab.Host;
import org.lanspan.lab.Lab;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Program;
import org.lanspan.lab.Unchecked;
import org.lanspan.lab.Wait;

/** Headless Chromium on a host, with one tab. */
public final class Chromium {
  private static final Gson GSON = new Gson();

  private final Lab lab;
  private final Program script;
  private final BufferedReader results;

  public Chromium(Host host) {
    lab = host.lab();
    String profile = "/run/chromium";
    host.run("mkdir", profile);
    String driver = lab.resource("browser.py").toString();
    script = host.start("chromium", Redirect.PIPE, Prerequisites.PYTHON, "-IS", driver, profile);
    results = script.output();
  }

  public void open(String url) {
    call("Page.navigate", Map.of("url", url));
  }

  /** Under 600 pixels it behaves as a phone. */
  public void screen(int width, int height, boolean dark) {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", width < 600));
    Map<String, String> scheme =
        Map.of("name", "prefers-color-scheme", "value", dark ? "dark" : "light");
    call("Emulation.setEmulatedMedia", Map.of("features", List.of(scheme)));
  }

  /** The value of a JavaScript expression, which may be a promise. */
  public JsonElement evaluate(String expression) {
    JsonObject outcome =
        call(
            "Runtime.evaluate",
            Map.of("expression", expression, "returnByValue", true, "awaitPromise", true));
    if (outcome.has("exceptionDetails")) {
      throw new AssertionError(expression + ": " + outcome.get("result"));
    }
    return outcome.getAsJsonObject("result").get("value");
  }

  /** The visible text of each element that fits, with single spaces. */
  public List<String> texts(String selector) {
    String all = "[...document.querySelectorAll(%s)].map(it => it.innerText)";
    return evaluate(all.formatted(GSON.toJson(selector))).getAsJsonArray().asList().stream()
        .map(text -> text.getAsString().replaceAll("\\s+", " ").strip())
        .toList();
  }

  public void click(String selector) {
    evaluate("document.querySelector(%s).click(), true".formatted(GSON.toJson(selector)));
  }

  /** Types over what the field holds. */
  public void type(String selector, String text) {
    String select = "(it => { it.focus(); it.select(); return true })(document.querySelector(%s))";
    evaluate(select.formatted(GSON.toJson(selector)));
    call("Input.insertText", Map.of("text", text));
  }

  /** Leaves a picture of the whole page among the lab's logs. */
  public void screenshot(String name) {
    JsonObject size = call("Page.getLayoutMetrics", Map.of()).getAsJsonObject("cssContentSize");
    size.addProperty("scale", 1);
    String png =
        call("Page.captureScreenshot", Map.of("clip", size, "captureBeyondViewport", true))
            .get("data")
            .getAsString();
    Unchecked.run(() -> Files.write(lab.newPath(name + ".png"), Base64.getDecoder().decode(png)));
  }

  /** Exceptions, failed loads, breaches of the content security policy and dialogs, so far. */
  public List<String> errors() {
    return call("complaints", Map.of()).getAsJsonArray("all").asList().stream()
        .map(JsonElement::getAsString)
        .toList();
  }

  private JsonObject call(String method, Map<String, Object> parameters) {
    script.writeLine(GSON.toJson(List.of(method, parameters)));
    CompletableFuture<String> reading =
        CompletableFuture.supplyAsync(
            () -> Unchecked.get(() -> results.lines().findFirst().orElse("")));
    String line = Unchecked.get(() -> reading.get(2 * Wait.PATIENCE.toSeconds(), SECONDS));
    if (line.isEmpty()) {
      throw new IllegalStateException("the browser failed:\n" + script.log());
    }
    return JsonParser.parseString(line).getAsJsonObject();
  }
}
