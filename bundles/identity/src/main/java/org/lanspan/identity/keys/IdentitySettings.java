package org.lanspan.identity.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.lanspan.api.control.Options;
import org.lanspan.api.net.Addresses;
import org.lanspan.common.options.DnsDefaults;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * The options of the DNS server that concern its keys.
 *
 * @param certificate empty for the self-signed identity
 * @param privateKey empty if the key is in the certificate's file
 */
public record IdentitySettings(
    Path stateFolder,
    String certificate,
    String privateKey,
    Name domain,
    Name hostname,
    List<Integer> tlsPorts,
    boolean signing) {

  /** Reads Config Admin's properties. The DNS server reports bad values; here they are skipped. */
  public static IdentitySettings of(Path stateFolder, Map<String, ?> properties) {
    Options options = new Options(properties);
    Name domain = options.one("domain", Names::parse, Names.parse(DnsDefaults.DOMAIN));
    Name hostname = Names.child(DnsDefaults.HOST_LABEL.getBytes(US_ASCII), domain).orElse(domain);
    return new IdentitySettings(
        stateFolder,
        options.one("certificate", text -> text, ""),
        options.one("private_key", text -> text, ""),
        domain,
        options.one("hostname", Names::parse, hostname),
        options.all("listen_tls", text -> Addresses.parseEndpoint(text).getPort()),
        options.one("dnssec", Boolean::parseBoolean, false));
  }
}
