package org.lanspan.srp.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.srp.Owner;
import org.lanspan.crypto.SigningKey;
import org.lanspan.srp.internal.registry.LeaseOption;
import org.lanspan.testkit.WireText;
import org.lanspan.wire.Names;
import org.xbill.DNS.Message;

class RegisterOptionsTest {
  private record Words(List<String> words) implements Invocation {
    @Override
    public List<String> arguments() {
      return words.stream().filter(word -> !word.startsWith("--")).toList();
    }

    @Override
    public List<String> option(String name) {
      return words.stream()
          .filter(word -> word.equals(name) || word.startsWith(name + "="))
          .map(word -> word.replaceFirst("[^=]*=?", ""))
          .toList();
    }

    @Override
    public void print(String line) {
      throw new AssertionError(line);
    }

    @Override
    public void error(String line) {
      throw new AssertionError(line);
    }
  }

  private static DeviceDescription device(String line) {
    return new RegisterOptions(new Words(List.of((line + " --host=nas").split(" ", -1)))).device();
  }

  @ParameterizedTest
  @CsvSource({
    "--wake-mac=02-00-5E-10-00-01, 000e 0000 02005e100001 02005e100001",
    "--wake-mac=02:00:5e:10:00:01 --wake-password=a1:b2:c3:d4, 0012 0000 02005e100001 02005e100001 a1b2c3d4"
  })
  void wakeOptionsAreSentAsTheOwnerOption(String line, String option) throws IOException {
    byte[] update =
        new UpdateWriter(Names.parse("srp.home.arpa"), SigningKey.of(new byte[] {1}))
            .write(
                1,
                device(line + " --once"),
                Addresses.parse("10.0.0.1"),
                new LeaseOption(60, 60, true),
                Instant.EPOCH);

    assertThat(new Message(update).getOPT().getOptions(Owner.OPTION_CODE).get(0).toWire())
        .isEqualTo(WireText.bytes("0004 " + option));
  }

  @ParameterizedTest
  @CsvSource({
    "--once --wake-mac=02:00:5e:10:00, is not an interface's MAC",
    "--once --wake-mac=ff:ff:ff:ff:ff:ff, is not an interface's MAC",
    "--once --wake-mac=02:00:5e:10:00:01 --wake-password=a1:b2:c3:d4:e5, 4 or 6 bytes",
    "--once --wake-password=a1:b2:c3:d4, needs --wake-mac",
    "--wake-mac=02:00:5e:10:00:01, add --once",
    "--host=a.b, is not a host name",
    "Files _smb._tcp, needs NAME TYPE PORT",
    "--subtype=_a, needs NAME TYPE PORT",
    "Files smb 445, is not a service type",
    "Files _smb._tcp 65536, is not a port"
  })
  void mistakeIsNamed(String line, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> device(line))
        .withMessageContaining(message);
  }
}
