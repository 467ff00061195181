package org.lanspan.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ArchRule;
import com.tngtech.archunit.lang.ConditionEvents;
import com.tngtech.archunit.lang.SimpleConditionEvent;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.osgi.annotation.bundle.Export;

/** Different things have different names. Exported names are released, and so left aside. */
final class ClassNames {
  static final ArchRule ARE_UNIQUE =
      classes()
          .that(describe("are top-level and not exported", ClassNames::isFreeToRename))
          .should(new HaveUniqueSimpleName());

  private ClassNames() {}

  private static boolean isFreeToRename(JavaClass type) {
    return type.isTopLevelClass()
        && !type.getSimpleName().equals("package-info")
        && !type.getPackage().isAnnotatedWith(Export.class);
  }

  private static final class HaveUniqueSimpleName extends ArchCondition<JavaClass> {
    private Map<String, List<String>> bySimpleName = Map.of();

    HaveUniqueSimpleName() {
      super("have a simple name of their own");
    }

    @Override
    public void init(Collection<JavaClass> all) {
      bySimpleName =
          all.stream()
              .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));
    }

    @Override
    public void check(JavaClass type, ConditionEvents events) {
      List<String> namesakes = bySimpleName.get(type.getSimpleName());
      if (namesakes.indexOf(type.getName()) > 0) {
        events.add(SimpleConditionEvent.violated(type, "one name for " + namesakes));
      }
    }
  }
}
