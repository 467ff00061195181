package org.lanspan.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each rule fails for a few lines of source that break it, and passes what is exempt. */
class BrokenRulesTest {
  private static final String COMPONENT = "@org.osgi.service.component.annotations.Component ";

  @TempDir Path folder;
  private final List<String> sources = new ArrayList<>();

  @Test
  void socketsAreFound() throws IOException {
    assertEachIsFound(
        ProtocolLogic.HAS_NO_SOCKETS,
        "new java.net.DatagramSocket()",
        "java.nio.channels.SocketChannel.open()",
        "java.nio.channels.Selector.open()",
        "javax.net.ssl.SSLSocketFactory.getDefault()",
        "new org.xbill.DNS.SimpleResolver()",
        "java.net.InetAddress.getByName(null)");
  }

  @Test
  void threadsAreFound() throws IOException {
    assertEachIsFound(
        ProtocolLogic.HAS_NO_THREADS,
        "Thread.sleep(1)",
        "new java.util.Timer()",
        "java.util.concurrent.Executors.newCachedThreadPool()",
        "new java.util.concurrent.Semaphore(1)",
        "java.util.concurrent.CompletableFuture.runAsync(null)",
        "java.util.concurrent.TimeUnit.SECONDS.sleep(1)",
        "java.util.List.of().parallelStream()",
        "wait()");
  }

  @Test
  void systemClocksAreFound() throws IOException {
    assertEachIsFound(
        ProtocolLogic.HAS_NO_SYSTEM_CLOCK,
        "System.currentTimeMillis()",
        "java.util.function.LongSupplier clock = System::nanoTime",
        "Runnable later = () -> java.time.Instant.now()",
        "java.time.InstantSource.system()",
        "new java.util.Date()");
  }

  @Test
  void osgiIsFound() throws IOException {
    assertEachIsFound(
        ProtocolLogic.HAS_NO_OSGI, "org.osgi.framework.FrameworkUtil.getBundle(getClass())");
  }

  @Test
  void onlyAdaptersAreExempt() throws IOException {
    String clock = " { long time = System.nanoTime(); }";
    write("mdns.internal.Wiring", COMPONENT + "class Wiring { class Inner" + clock + " }");
    write(
        "mdns.internal.Ask",
        "abstract class Ask implements org.lanspan.api.control.ControlCommand" + clock);
    write("mdns.internal.io.Port", "class Port" + clock);
    write("reactor.internal.Loop", "class Loop" + clock);
    write("unlisted.internal.Logic", "class Logic" + clock);

    assertThat(breaches(ProtocolLogic.HAS_NO_SYSTEM_CLOCK))
        .singleElement()
        .asString()
        .contains("Logic");
  }

  @Test
  void logicThatUsesAnAdapterIsFound() throws IOException {
    write("mdns.internal.io.Port", "public class Port {}");
    write("mdns.internal.Logic", "class Logic { org.lanspan.mdns.internal.io.Port port; }");

    assertThat(breaches(ProtocolLogic.USES_NO_ADAPTER)).singleElement().asString().contains("Port");
  }

  @Test
  void aUseOfAnothersInternalsIsFound() throws IOException {
    String use = " { org.lanspan.relay.server.internal.tls.Secret secret; }";
    write("relay.server.internal.tls.Secret", "public class Secret {}");
    write("relay.server.internal.Owner", "class Owner" + use);
    write("relay.client.internal.Neighbour", "class Neighbour" + use);
    write("runtime.Launcher", "class Launcher" + use);

    assertThat(breaches(Bundles.KEEP_OUT_OF_OTHERS_INTERNALS))
        .satisfiesExactly(
            first -> assertThat(first).contains("Neighbour"),
            second -> assertThat(second).contains("Launcher"));
  }

  @Test
  void aCycleOfBundlesIsFoundThoughNoPackagesFormOne() throws IOException {
    write("one.One", "public class One {}");
    write("two.Two", "public class Two {}");
    write("one.internal.A", "class A { org.lanspan.two.Two two; }");
    write("two.internal.B", "class B { org.lanspan.one.One one; }");

    assertThat(breaches(Bundles.HAVE_NO_CYCLES)).hasSize(1);
    assertThat(breaches(Bundles.HAVE_NO_PACKAGE_CYCLES)).isEmpty();
  }

  @Test
  void aCycleWithinABundleIsFound() throws IOException {
    write("one.internal.A", "public class A { org.lanspan.one.internal.part.B b; }");
    write("one.internal.part.B", "public class B { org.lanspan.one.internal.A a; }");

    assertThat(breaches(Bundles.HAVE_NO_PACKAGE_CYCLES)).hasSize(1);
  }

  @Test
  void aSharedNameIsFoundUnlessItIsNestedOrExported() throws IOException {
    write("one.internal.Request", "class Request { class Reply {} }");
    write("two.internal.Request", "class Request { class Reply {} }");
    write("three.Request", "class Request {}");
    Path exported = folder.resolve("package-info.java");
    Files.writeString(exported, "@org.osgi.annotation.bundle.Export package org.lanspan.three;");
    sources.add(exported.toString());

    assertThat(breaches(ClassNames.ARE_UNIQUE))
        .singleElement()
        .asString()
        .contains("one.internal.Request", "two.internal.Request");
  }

  private void assertEachIsFound(ArchRule rule, String... statements) throws IOException {
    for (int i = 0; i < statements.length; i++) {
      write(
          "mdns.internal.Logic" + i,
          "class Logic%d { void run() throws Exception { %s; } }".formatted(i, statements[i]));
    }
    List<String> breaches = breaches(rule);
    for (int i = 0; i < statements.length; i++) {
      assertThat(String.join("\n", breaches)).as(statements[i]).contains("Logic" + i);
    }
  }

  /** Adds a source file, for the class of that name under {@code org.lanspan}. */
  private void write(String name, String declaration) throws IOException {
    Path file = folder.resolve(name.replace('.', '/') + ".java");
    Files.createDirectories(file.getParent());
    String inPackage = name.substring(0, name.lastIndexOf('.'));
    Files.writeString(file, "package org.lanspan." + inPackage + "; " + declaration);
    sources.add(file.toString());
  }

  private List<String> breaches(ArchRule rule) {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
    arguments.addAll(sources);
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .as("javac's status")
        .isZero();
    JavaClasses compiled = new ClassFileImporter().importPath(folder);
    return rule.evaluate(compiled).getFailureReport().getDetails();
  }
}
