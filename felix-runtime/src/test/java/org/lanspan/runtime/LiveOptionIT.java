package org.lanspan.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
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

/** A live update changes what the file may hold. The new bundle is itests/greeter. */
@EnabledOnOs(OS.LINUX)
class LiveOptionIT {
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
  void aNewBundleBringsACommandAnOptionAndASection() throws Exception {
    configure("config dns\n", "config greeter\n option times 2\nconfig dns\n option greeter gw\n");
    String unknown = "conf:1: unknown section 'greeter'";
    assertThat(here.lanspan("check", "conf").exits(2).err())
        .contains(unknown, "conf:4: unknown option 'greeter'");
    assertThat(here.lanspan("reload").exits(2).err()).contains(unknown);

    gateway.update(LiveCommandIT.greeter()).exits(0);

    assertThat(gateway.ask("greet", "you")).isEqualTo("hello you");
    assertThat(here.lanspan("check", "conf").exits(0).out()).contains("ok: greeter, dns");
    assertThat(here.lanspan("reload").exits(0).out())
        .isEqualTo("reloaded: added com.example.greeter, changed org.lanspan.dns\n");
    assertThat(here.lanspan("greet", "you").exits(0).out()).isEqualTo("gw: hello hello you\n");

    // They outlast an update of the bundle, one of the file's reader, and a restart.
    gateway
        .update(LiveCommandIT.greeter().version("9.0.0"), gateway.draft("config", "9.0.0"))
        .exits(0);
    assertThat(gateway.ask("reload")).isEqualTo("reloaded: no change");
    here.lanspan("bundle", "rollback", "config").exits(0);
    instance.signal("TERM").exits(0);
    gateway.start();
    assertThat(gateway.ask("greet", "you")).isEqualTo("gw: hello hello you");

    configure("times 2", "times 4");
    String outOfRange = "conf:2: times: '4' is not allowed; use a whole number from 1 to 3";
    assertThat(here.lanspan("check", "conf").exits(2).err()).contains(outOfRange);
    assertThat(gateway.ask("reload")).contains(outOfRange);

    configure("config greeter\n option times 4\n", "");
    assertThat(gateway.ask("reload")).isEqualTo("reloaded: removed com.example.greeter");
    assertThat(gateway.ask("greet", "you")).isEqualTo("gw: hello you");

    here.lanspan("bundle", "reset").exits(0);
    assertThat(here.lanspan("check", "conf").exits(2).err()).contains("unknown option 'greeter'");
    assertThat(gateway.ask("reload")).contains("unknown option 'greeter'");
  }

  @Test
  void anUpdateOfAShippedBundleAddsAnOptionAndOneWithNoDeclarationsLosesNone() throws Exception {
    String declaration =
        """
        <MetaData xmlns:f='urn:lanspan:options:1'>
          <OCD id='o' f:section='link'><AD id='burst' type='Integer' required='false'/></OCD>
          <Designate factoryPid='org.lanspan.link'><Object ocdref='o'/></Designate>
        </MetaData>
        """;
    JarBuilder ratelimit =
        gateway
            .draft("ratelimit", "9.0.0")
            .put("OSGI-INF/metatype/new.xml", declaration.getBytes(UTF_8));
    // As 0.1.0 built it: Metatype that says nothing of the file.
    JarBuilder proxy =
        gateway
            .draft("proxy", "9.0.0")
            .put(
                "OSGI-INF/metatype/org.lanspan.proxy.internal.ProxyComponent$Config.xml",
                declaration.replace("f:section='link'", "").getBytes(UTF_8));
    configure("'lo'\n", "'lo'\n option burst 3\n option rate 9\n option gather_ms 0\n");
    assertThat(gateway.ask("reload")).contains("unknown option 'burst'");

    gateway.update(ratelimit, proxy).exits(0);

    assertThat(here.lanspan("check", "conf", "--json").exits(0).out())
        .contains("\"burst\":3", "\"rate\":9", "\"gather_ms\":0");
    assertThat(gateway.ask("reload")).isEqualTo("reloaded: changed org.lanspan.link~a");
  }

  @Test
  void theOptionsOfAShippedBundleOutsideTheFeatureAreCheckedAndHaveNoEffect() throws Exception {
    Files.writeString(folder.resolve("conf"), "config srp\n list advertise a\n", APPEND);

    assertThat(gateway.ask("reload")).isEqualTo("reloaded: added org.lanspan.srp");
    assertThat(gateway.ask("status"))
        .contains(
            "org.lanspan.srp: has no effect",
            "'advertise' of srp has no effect: the advertise bundle is not in this feature");

    configure("advertise a", "advertise b");
    assertThat(gateway.ask("reload")).contains("advertise: there is no link 'b'");
  }

  private void configure(String old, String replacement) throws IOException {
    here.write("conf", Files.readString(folder.resolve("conf")).replace(old, replacement));
  }
}
