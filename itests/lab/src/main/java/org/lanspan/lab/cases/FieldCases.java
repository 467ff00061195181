package org.lanspan.lab.cases;

import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.lanspan.lab.Prerequisites;
import org.lanspan.lab.Wait;
import org.lanspan.lab.programs.FetchedPrograms;

/** Plays cases side by side, each in a lab of its own, and prints a Markdown table. */
public final class FieldCases {
  /** The groups with the longest cases are first, so that the others play while those wait. */
  private static final List<FieldCase> ALL =
      Stream.of(
              SilenceCases.ALL,
              MigrationCases.ALL,
              AgeCases.ALL,
              AskingCases.ALL,
              EventCases.ALL,
              WholeAnswerCases.ALL,
              RecordCases.ALL,
              PolicyCases.ALL)
          .flatMap(List::stream)
          .toList();

  /** Building a lab is work for the processor; the rest is mostly waiting. */
  private static final Duration STAGGER = Duration.ofSeconds(3);

  private FieldCases() {}

  /** The case with that name. */
  public static FieldCase named(String name) {
    return ALL.stream()
        .filter(it -> it.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no case " + name));
  }

  /** Starts the case on a thread of its own, and returns when the next one may be started. */
  public static CompletableFuture<CaseResult> begin(FieldCase chosen, GatewayKind gateway) {
    CompletableFuture<CaseResult> verdict =
        CompletableFuture.supplyAsync(
            () -> chosen.play(gateway), task -> new Thread(task, chosen.name()).start());
    Wait.pause(STAGGER);
    return verdict;
  }

  public static void main(String[] arguments) {
    List<String> names = ALL.stream().map(FieldCase::name).toList();
    if (!names.containsAll(List.of(arguments))) {
      System.err.println("usage: field-cases [" + String.join(" | ", names) + "]...");
      System.exit(List.of(arguments).contains("--help") ? 0 : 2);
    }
    Optional<String> obstacle = Prerequisites.whyUnavailable().or(FetchedPrograms::whyUnavailable);
    if (obstacle.isPresent()) {
      System.err.println(obstacle.get());
      System.exit(1);
    }

    List<FieldCase> chosen =
        arguments.length == 0
            ? ALL
            : Stream.of(arguments).distinct().map(FieldCases::named).toList();
    List<Row> rows = chosen.stream().map(Row::begin).toList();
    System.out.println("| Case | Right result | Lanspan | avahi's reflector |\n|---|---|---|---|");
    rows.forEach(row -> System.out.println(row.text()));
    List<Row> both =
        rows.stream().filter(it -> it.verdicts().size() == GatewayKind.values().length).toList();
    System.out.printf(
        "%nLanspan got %d of %d right. Of the %d that both play, it got %d and the reflector %d.%n",
        right(rows, GatewayKind.LANSPAN),
        rows.size(),
        both.size(),
        right(both, GatewayKind.LANSPAN),
        right(both, GatewayKind.REFLECTOR));
    boolean finished = rows.stream().allMatch(Row::finished);
    System.exit(finished && right(rows, GatewayKind.LANSPAN) == rows.size() ? 0 : 1);
  }

  private static long right(List<Row> rows, GatewayKind gateway) {
    return rows.stream()
        .flatMap(row -> row.verdict(gateway).stream())
        .filter(CaseResult.Right.class::isInstance)
        .count();
  }

  private record Row(FieldCase played, Map<GatewayKind, CompletableFuture<CaseResult>> verdicts) {
    static Row begin(FieldCase chosen) {
      Map<GatewayKind, CompletableFuture<CaseResult>> verdicts = new EnumMap<>(GatewayKind.class);
      chosen.gateways().stream()
          .sorted()
          .forEach(it -> verdicts.put(it, FieldCases.begin(chosen, it)));
      return new Row(chosen, verdicts);
    }

    Optional<CaseResult> verdict(GatewayKind gateway) {
      return Optional.ofNullable(verdicts.get(gateway)).map(CompletableFuture::join);
    }

    boolean finished() {
      return verdicts.values().stream().noneMatch(it -> it.join() instanceof CaseResult.Unfinished);
    }

    String text() {
      return "| `%s` | %s | %s | %s |"
          .formatted(
              played.name(),
              played.rightResult(),
              cell(GatewayKind.LANSPAN),
              cell(GatewayKind.REFLECTOR));
    }

    private String cell(GatewayKind gateway) {
      CaseResult verdict = verdict(gateway).orElse(null);
      if (verdict instanceof CaseResult.Unfinished unfinished) {
        unfinished.cause().printStackTrace();
        return "Unfinished: see standard error";
      }
      if (verdict instanceof CaseResult.Wrong wrong) {
        return "Wrong: " + wrong.reason();
      }
      return verdict == null ? "Not played" : "Right";
    }
  }
}
