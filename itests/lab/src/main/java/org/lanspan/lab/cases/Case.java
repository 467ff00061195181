package org.lanspan.lab.cases;

import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.lanspan.lab.Lab;

/**
 * A scene that ends right or wrong.
 *
 * @param name selects it on the command line
 * @param rightResult what the script demands, in a sentence
 * @param gateways those that can play it
 * @param script throws an {@link AssertionError} for a wrong result
 */
public record Case(String name, String rightResult, Set<Gateway> gateways, Consumer<Site> script) {
  static Case forBoth(String name, String rightResult, Consumer<Site> script) {
    return new Case(name, rightResult, Set.of(Gateway.values()), script);
  }

  static Case forLanspan(String name, String rightResult, Consumer<Site> script) {
    return new Case(name, rightResult, Set.of(Gateway.LANSPAN), script);
  }

  Verdict play(Gateway gateway) {
    try (Lab lab = new Lab("case-" + name + "-" + gateway.name().toLowerCase(Locale.ROOT))) {
      script.accept(new Site(lab, gateway));
      return new Verdict.Right();
    } catch (AssertionError wrong) {
      return new Verdict.Wrong(String.valueOf(wrong.getMessage()));
    } catch (RuntimeException e) {
      return new Verdict.Unfinished(e);
    }
  }
}
