package org.lanspan.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.runtime.Installation.Run;
import org.lanspan.testkit.jar.BundleSigner;
import org.lanspan.testkit.jar.JarBuilder;

/** A live update changes what the command line knows. The new bundle is itests/greeter. */
@EnabledOnOs(OS.LINUX)
class LiveCommandIT {
  private static final String CAPABILITIES = "Provide-Capability";

  @TempDir Path folder;
  private UpdatableInstallation gateway;
  private Installation here;
  private Run instance;

  @BeforeEach
  void start() throws Exception {
    gateway = new UpdatableInstallation(folder, BundleSigner.make("vendor", folder));
    here = gateway.here;
    instance = gateway.start();
  }

  @AfterEach
  void stop() {
    gateway.close();
  }

  @Test
  void aNewBundlesCommandIsKnownEverywhereUntilItIsRolledBack() throws Exception {
    assertThat(here.lanspan("greet", "you").exits(2).err()).contains("unknown command 'greet'");
    gateway.update(greeter()).exits(0);

    assertThat(here.lanspan("greet", "-l", "you").exits(0).out()).isEqualTo("HELLO YOU\n");
    assertThat(here.lanspan("gret").exits(2).err()).contains("did you mean 'greet'?");
    assertThat(here.lanspan("greet", "you", "--lod").exits(2).err())
        .isEqualTo(
            """
            lanspan: unknown option '--lod'; did you mean '--loud'?
            Usage: lanspan greet NAME [-l] [--state DIR]
            """);

    instance.signal("TERM").exits(0);
    assertThat(here.lanspan("help").exits(0).out())
        .containsPattern("greet +Say \"hello\", politely; café style");
    assertThat(here.lanspan("greet", "--help").exits(0).out())
        .contains("-l, --loud", "In capitals, as in \"HELLO\"; not C:\\dos");
    assertThat(here.lanspan("help", "--state", "other").exits(0).out()).doesNotContain("greet");

    here.lanspan("bundle", "reset").exits(0);
    assertThat(here.lanspan("help").exits(0).out()).doesNotContain("greet");
  }

  @Test
  void aStandaloneCommandRunsInItsOwnProcessButNotFromAnotherUsersFolder() throws Exception {
    gateway.update(greeter()).exits(0);

    Run own = here.lanspan("pid").exits(0);
    assertThat(own.out()).isEqualTo(own.process().pid() + "\n");

    here.javaOptions("-Duser.name=another");
    assertThat(here.lanspan("pid").exits(2).err()).contains("unknown command 'pid'");
    here.lanspan("greet", "you").exits(0);
  }

  @Test
  void aClientWithOnlyTheSocketAsksTheInstance() throws Exception {
    gateway.update(greeter()).exits(0);
    Path mount = Files.createDirectory(folder.resolve("mount"));
    Files.createSymbolicLink(mount.resolve("control"), gateway.state.resolve("control"));

    assertThat(here.lanspan("greet", "--loud", "you", "--state=mount").exits(0).out())
        .isEqualTo("HELLO YOU\n");
  }

  @Test
  void anUpdateAddsAFlagAndOneWithNoDescriptionKeepsTheShippedSyntax() throws Exception {
    JarBuilder newer = gateway.draft("config", "9.0.0");
    String flag = "name=reload;flags:List<String>=\"[--gently]: New\"";
    newer.header(CAPABILITIES, newer.header(CAPABILITIES).replace("name=reload", flag));
    here.lanspan("reload", "--gently").exits(2);

    gateway.update(newer).exits(0);
    here.lanspan("reload", "--gently").exits(0);

    gateway.update(newer.version("9.1.0").header(CAPABILITIES, "other")).exits(0);
    assertThat(here.lanspan("reload").exits(0).out()).isEqualTo("reloaded: no change\n");
  }

  @Test
  void aWrongDescriptionIsNamedAndHindersNoOtherCommand() throws Exception {
    JarBuilder wrong = JarBuilder.bundle("wrong", "1.0.0");
    gateway.update(wrong.header(CAPABILITIES, "lanspan.command;name=x;flags=loud")).exits(0);

    assertThat(here.lanspan("bundle", "rollback", "wrong").exits(0).err())
        .contains("describes a command wrongly: 'loud' is not like");
  }

  @Test
  void aJarThatTheFirmwareAddsIsKnownToo() throws Exception {
    greeter().writeIn(here.bundle("api").getParent());

    here.lanspan("pid").exits(0);
  }

  static JarBuilder greeter() throws Exception {
    Class<?> command = Class.forName("com.example.greeter.GreetCommand");
    return JarBuilder.of(
        Path.of(command.getProtectionDomain().getCodeSource().getLocation().toURI()));
  }
}
