package org.lanspan.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.conditions.ArchConditions.onlyHaveDependenciesWhere;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How bundles and their packages may depend on each other. The launcher counts as a bundle. */
final class Bundles {
  private static final Pattern ROOT_PACKAGE =
      Pattern.compile("org\\.lanspan\\.((relay\\.)?\\w+).*");

  static final ArchRule KEEP_OUT_OF_OTHERS_INTERNALS =
      classes()
          .should(
              onlyHaveDependenciesWhere(
                  describe(
                      "no other bundle's internal package is used",
                      use -> !entersOthersInternals(use))));

  static final ArchRule HAVE_NO_CYCLES =
      slices().assignedFrom(new ByBundle()).should().beFreeOfCycles();

  static final ArchRule HAVE_NO_PACKAGE_CYCLES =
      slices().matching("org.lanspan.(**)").should().beFreeOfCycles();

  private Bundles() {}

  /** Such as {@code mdns} or {@code relay.server}; empty for a class that is not Lanspan's. */
  static String nameOf(JavaClass type) {
    Matcher root = ROOT_PACKAGE.matcher(type.getPackageName());
    return root.matches() ? root.group(1) : "";
  }

  private static boolean entersOthersInternals(Dependency use) {
    JavaClass target = use.getTargetClass();
    return target.getPackageName().matches("org\\.lanspan\\..*\\.internal(\\..*)?")
        && !nameOf(target).equals(nameOf(use.getOriginClass()));
  }

  private static final class ByBundle implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
      return nameOf(type).isEmpty() ? SliceIdentifier.ignore() : SliceIdentifier.of(nameOf(type));
    }

    @Override
    public String getDescription() {
      return "their bundles";
    }
  }
}
