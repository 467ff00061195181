package org.lanspan.lab.cases;

import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.lab.Lab;

/**
 * A script of trouble from real networks, which a gateway gets right or wrong.
 *
 * @param name selects it on the command line
 * @param rightResult what the script demands, in a sentence
 * @param gateways those that can play it
 * @param script throws an {@link AssertionError} for a wrong result
 */
public record FieldCase(
    String name, String rightResult, Set<GatewayKind> gateways, Consumer<CaseNetwork> script) {
  static FieldCase forBoth(String name, String rightResult, Consumer<CaseNetwork> script) {
    return new FieldCase(name, rightResult, Set.of(GatewayKind.values()), script);
  }

  static FieldCase forLanspan(String name, String rightResult, Consumer<CaseNetwork> script) {
    return new FieldCase(name, rightResult, Set.of(GatewayKind.LANSPAN), script);
  }

  CaseResult play(GatewayKind gateway) {
    try (Lab lab = new Lab("case-" + name + "-" + gateway.name().toLowerCase(Locale.ROOT))) {
      script.accept(new CaseNetwork(lab, gateway));
      return new CaseResult.Right();
    } catch (AssertionError wrong) {
      return new CaseResult.Wrong(String.valueOf(wrong.getMessage()));
    } catch (RuntimeException e) {
      return new CaseResult.Unfinished(e);
    }
  }
}
