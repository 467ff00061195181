package org.lanspan.status.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lanspan.api.net.Addresses;
import org.lanspan.api.net.Prefix;
import org.lanspan.status.internal.http.HttpResponse;
import org.lanspan.status.internal.http.HttpStatus;

class PageAccessControlTest {
  private PageAccessControl access = new PageAccessControl(List.of(), List.of("gw.lan"));

  @ParameterizedTest
  @ValueSource(strings = {"192.168.1.1", "[fd00:1::1]", "localhost", "gw.lan"})
  void addressOrKnownNameIsServed(String host) {
    assertThat(status(host, "192.168.1.10")).isEqualTo(HttpStatus.OK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rebound.example", "192.168.1.1.example", "a.gw.lan", "a.localhost", ""})
  void anyOtherNameIsNotEvenFromLoopback(String host) {
    assertThat(status(host, "127.0.0.1")).isEqualTo(HttpStatus.MISDIRECTED);
  }

  @Test
  void otherSubnetsNeedAllowWhichReplacesTheDefault() {
    assertThat(status("localhost", "192.168.3.10")).isEqualTo(HttpStatus.FORBIDDEN);

    access = new PageAccessControl(List.of(Prefix.parse("192.168.3.10")), List.of());
    assertThat(status("localhost", "192.168.3.10")).isEqualTo(HttpStatus.OK);
    assertThat(status("localhost", "::1")).isEqualTo(HttpStatus.OK);
    assertThat(status("localhost", "192.168.1.10")).isEqualTo(HttpStatus.FORBIDDEN);
  }

  private HttpStatus status(String host, String client) {
    return access
        .refusal(host, Addresses.parse(client), List.of(Prefix.parse("192.168.1.0/24")))
        .map(HttpResponse::status)
        .orElse(HttpStatus.OK);
  }
}
