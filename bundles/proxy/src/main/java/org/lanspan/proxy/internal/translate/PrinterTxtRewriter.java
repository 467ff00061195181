package org.lanspan.proxy.internal.translate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lanspan.wire.Names;
import org.xbill.DNS.Name;

/**
 * Rewrites the {@code .local} URLs in a TXT record for the unicast zone, and can drop a printer's
 * needless keys (RFC 8766 §5.5.5). Every other byte stays as it is.
 */
public final class PrinterTxtRewriter {
  private static final int MAX_STRING_BYTES = 255;
  private static final Name IPP = Names.parse("_ipp._tcp.local");
  private static final Name IPPS = Names.parse("_ipps._tcp.local");
  private static final Pattern LOCAL_URL =
      Pattern.compile(
          "(adminurl=[a-z][a-z0-9+.-]*://(?:[^/?#@]*@)?[^/?#:@]+\\.)local(\\.?(?:[:/?#].*)?)",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

  /** What a client needs to list a printer and reach it. It learns the rest by IPP. */
  private static final Set<String> KEPT =
      Set.of(
          "txtvers",
          "qtotal",
          "priority",
          "rp",
          "rfo",
          "ty",
          "product",
          "note",
          "adminurl",
          "pdl",
          "urf",
          "uuid",
          "duuid",
          "tls",
          "air",
          "kind",
          "color",
          "duplex",
          "scan",
          "fax",
          "papermax",
          "usb_mfg",
          "usb_mdl",
          "mopria-certified");

  private PrinterTxtRewriter() {}

  static boolean isPrinter(Name instance) {
    return instance.subdomain(IPP) || instance.subdomain(IPPS);
  }

  /** The data with {@code adminurl} moved to the host zone, and perhaps with fewer keys. */
  public static byte[] rewrite(byte[] rdata, Name hostZone, boolean trim) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(rdata.length);
    int at = 0;
    while (at < rdata.length) {
      int length = rdata[at] & 0xFF;
      // ISO 8859-1 gives each byte a character of its own, and back.
      String pair = new String(rdata, at + 1, length, ISO_8859_1);
      at += 1 + length;
      if (!trim || KEPT.contains(key(pair))) {
        byte[] bytes = withHostZone(pair, hostZone).getBytes(ISO_8859_1);
        out.write(bytes.length);
        out.writeBytes(bytes);
      }
    }
    return out.size() == 0 ? new byte[1] : out.toByteArray();
  }

  private static String key(String pair) {
    int equals = pair.indexOf('=');
    return (equals < 0 ? pair : pair.substring(0, equals)).toLowerCase(Locale.ROOT);
  }

  private static String withHostZone(String pair, Name hostZone) {
    Matcher url = LOCAL_URL.matcher(pair);
    if (!url.matches()) {
      return pair;
    }
    String zone = new String(Names.text(hostZone).getBytes(UTF_8), ISO_8859_1);
    String moved = url.group(1) + zone + url.group(2);
    return moved.length() > MAX_STRING_BYTES ? pair : moved;
  }
}
