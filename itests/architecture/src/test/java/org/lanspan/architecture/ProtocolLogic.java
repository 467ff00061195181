package org.lanspan.architecture;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.AndFullName.Predicates.fullNameMatching;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.conditions.ArchConditions.accessTargetWhere;
import static com.tngtech.archunit.lang.conditions.ArchConditions.dependOnClassesThat;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.lang.ArchCondition;
import com.tngtech.archunit.lang.ArchRule;
import java.util.Set;
import org.lanspan.api.control.ControlCommand;
import org.osgi.service.component.annotations.Component;

/**
 * Rule 1 of docs/architecture.md: protocol logic has no socket, thread, system clock or OSGi type.
 * Every class counts as protocol logic unless {@link #isAdapter} says otherwise, so a new bundle is
 * held to the rule without being listed.
 */
final class ProtocolLogic {
  /** Their job is the operating system, the container or the operator, and not a DNS protocol. */
  private static final Set<String> ADAPTER_BUNDLES =
      Set.of("reactor", "link", "config", "control", "status", "update", "demo", "runtime");

  /**
   * The event loop's own contract, and where other bundles keep what touches the system or OSGi.
   */
  private static final DescribedPredicate<JavaClass> ADAPTER_PACKAGES =
      resideInAnyPackage(
          "org.lanspan.api.loop", "..internal..io", "..internal..linux", "..osgi", "..socket");

  static final ArchRule HAS_NO_SOCKETS =
      never(
          usesTypes(
                  "java\\.net\\.(Datagram|Multicast|Server)?Socket",
                  "java\\.net\\.(URL|http\\..*)",
                  "java\\.nio\\.channels\\.(.*Socket|Datagram|Select).*",
                  "javax\\.net\\..*Socket(Factory)?",
                  "org\\.xbill\\.DNS\\.(.*Resolver|Lookup)",
                  "com\\.sun\\.jna\\..*")
              .or(calls("java\\.net\\.InetAddress\\.get(ByName|AllByName|LocalHost)")));

  static final ArchRule HAS_NO_THREADS =
      never(
          usesTypes(
                  "java\\.lang\\.Thread",
                  "java\\.util\\.Timer",
                  "java\\.util\\.concurrent\\.(Executors|.*ExecutorService|.*Pool.*)",
                  "java\\.util\\.concurrent\\.(.*Blocking.*|CountDownLatch|Semaphore|locks\\..*)")
              .or(
                  calls(
                      "java\\.util\\.concurrent\\..*Future\\.(.*Async|get|join)",
                      "java\\.util\\.concurrent\\.TimeUnit\\.sleep",
                      "java\\..*\\.(wait|parallel|parallelStream)")));

  static final ArchRule HAS_NO_SYSTEM_CLOCK =
      never(
          calls(
                  "java\\.lang\\.System\\.(nanoTime|currentTimeMillis)",
                  "java\\.time\\.\\w+\\.(now|system\\w*)")
              .or(accessTargetWhere(target("java\\.util\\.Date\\.<init>\\(\\)"))));

  /** Annotations, which only bnd reads, are not counted. */
  static final ArchRule HAS_NO_OSGI =
      never(usesTypes("org\\.(osgi|apache\\.felix)\\.(?!.*annotation).*"));

  /** Else an adapter's socket or clock would be one call away. */
  static final ArchRule USES_NO_ADAPTER =
      never(
          dependOnClassesThat(
              describe(
                  "are adapters",
                  type ->
                      type.getPackageName().matches("org\\.lanspan\\.(?!api\\.).*")
                          && !type.isAnnotation()
                          && isAdapter(type))));

  private ProtocolLogic() {}

  /** Whether the class joins protocol logic to the system, the container or the operator. */
  private static boolean isAdapter(JavaClass type) {
    return ADAPTER_BUNDLES.contains(Bundles.nameOf(type))
        || ADAPTER_PACKAGES.test(type)
        || type.isAnnotatedWith(Component.class)
        || type.isAssignableTo(ControlCommand.class)
        || type.getEnclosingClass().filter(ProtocolLogic::isAdapter).isPresent();
  }

  private static ArchRule never(ArchCondition<JavaClass> breach) {
    return noClasses()
        .that(describe("are protocol logic", (JavaClass type) -> !isAdapter(type)))
        .should(breach)
        .because("that belongs in a component, a command or a sub-package named io");
  }

  private static ArchCondition<JavaClass> usesTypes(String... patterns) {
    return dependOnClassesThat(nameMatching(String.join("|", patterns)));
  }

  private static ArchCondition<JavaClass> calls(String... patterns) {
    return accessTargetWhere(target("(" + String.join("|", patterns) + ")\\(.*"));
  }

  private static DescribedPredicate<JavaAccess<?>> target(String pattern) {
    return JavaAccess.Predicates.target(fullNameMatching(pattern));
  }
}
