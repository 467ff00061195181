package org.lanspan.container;

import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.frameworkProperty;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;
import static org.ops4j.pax.exam.CoreOptions.systemPackages;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.After;
import org.junit.Before;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.spi.reactors.ExamReactorStrategy;
import org.ops4j.pax.exam.spi.reactors.PerClass;

/**
 * The base of a test that runs inside Felix, with a newly configured {@link GatewayInFelix} each
 * time.
 */
@RunWith(PaxExam.class)
@ExamReactorStrategy(PerClass.class)
public abstract class FelixTestBase {
  static final Duration PATIENCE = Duration.ofSeconds(40);

  /** The tests write Config Admin themselves, and each starts the server on a free port. */
  private static final Set<String> NOT_STARTED =
      Set.of("org.lanspan.config.jar", "org.lanspan.control.jar", "org.lanspan.dns.jar");

  GatewayInFelix gateway;

  @Configuration
  public static Option[] shippedBundles() throws IOException {
    List<Option> options = new ArrayList<>();
    options.add(junitBundles());
    options.add(frameworkProperty("felix.bootdelegation.implicit").value("false"));
    options.add(
        systemPackages(
            "org.slf4j;org.slf4j.event;org.slf4j.helpers;org.slf4j.spi;version=2.0.20",
            "org.slf4j;version=1.7.36",
            "org.assertj.core.api;org.assertj.core.api.iterable;org.awaitility;org.awaitility.core"));
    try (Stream<Path> jars = Files.list(Path.of(System.getProperty("lanspan.bundles")))) {
      for (Path jar : jars.sorted().toList()) {
        boolean start = !NOT_STARTED.contains(jar.getFileName().toString());
        options.add(bundle(jar.toUri().toString()).start(start));
      }
    }
    return options.toArray(Option[]::new);
  }

  @Before
  public void startGateway() throws Exception {
    gateway = new GatewayInFelix();
  }

  @After
  public void stopGateway() throws Exception {
    gateway.close();
  }

  /** Config Admin and Declarative Services deliver changes on threads of their own. */
  static void eventually(ThrowingRunnable assertions) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .ignoreExceptionsInstanceOf(IOException.class)
        .atMost(PATIENCE)
        .untilAsserted(assertions);
  }
}
