package org.lanspan.srp.internal.client.io;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.stream.Streams;
import org.lanspan.api.stream.Tls;
import org.lanspan.api.stream.TlsStreams;
import org.lanspan.api.stream.Trust;
import org.lanspan.crypto.KeyFile;
import org.lanspan.srp.internal.SrpComponent;
import org.lanspan.srp.internal.client.DeviceDescription;
import org.lanspan.srp.internal.client.RegisterOptions;
import org.lanspan.srp.internal.client.RequesterNetwork;
import org.lanspan.srp.internal.client.SrpRequester;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** {@code lanspan srp register}: registers this host, and a service, with an SRP registrar. */
@Component
@CommandSyntax(
    name = "srp register",
    operands = "[NAME TYPE PORT [KEY=VALUE]...]",
    summary = "Register this host, and a service, by SRP until stopped",
    json = false,
    standalone = true,
    flags = {
      "[--host LABEL]: The host name; default this machine's",
      "[--address ADDR]...: An address; default the one that reaches the registrar",
      "[--subtype LABEL]...: A subtype of the service, such as _universal",
      "[--server ADDR:PORT]: The registrar; default found by DNS",
      "[--tls]: Speak TLS to --server",
      "[--resolver ADDR:PORT]: Where to ask; default from /etc/resolv.conf",
      "[--zone ZONE]: The registration domain; default found by DNS",
      "[--lease SECONDS]: The lease to ask for; default 7200",
      "[--key FILE]: The key, made if absent; default in the state folder",
      "[--wake-mac MAC]: With --once: have the sleep proxy wake this interface",
      "[--wake-password HEX]: The Wake-on-LAN password, such as a1:b2:c3:d4",
      "[--show-key]: Print the public key and exit",
      "[--once]: Register and exit, leaving the lease to run out"
    })
public final class RegisterCommand implements ControlCommand {
  private final RequesterNetwork network;
  private final BundleContext context;

  @Activate
  public RegisterCommand(
      @Reference EventLoop loop,
      @Reference Streams streams,
      @Reference TlsStreams tls,
      BundleContext context) {
    // SRP has TLS for privacy alone, and no way to know the registrar's key (RFC 9665 §7).
    this.network =
        new StreamNetwork(
            loop, streams, () -> tls.with(Tls.client((Trust.Check) (chain, remote) -> {})));
    this.context = context;
  }

  @Override
  public String name() {
    return "srp register";
  }

  @Override
  public int run(Invocation invocation) throws InterruptedException {
    try {
      register(invocation);
      return DONE;
    } catch (IllegalArgumentException e) {
      invocation.error("lanspan: " + e.getMessage());
      return WRONG_USAGE;
    } catch (IOException e) {
      String prefix = e instanceof FileSystemException ? "cannot use the key file " : "";
      invocation.error("lanspan: " + prefix + e.getMessage());
      return FAILED;
    }
  }

  private void register(Invocation invocation) throws IOException, InterruptedException {
    RegisterOptions options = new RegisterOptions(invocation);
    Path keyFile =
        options
            .one("--key")
            .map(Path::of)
            .orElseGet(() -> SrpComponent.folder(context).resolve("client.key"));
    if (invocation.has("--show-key")) {
      invocation.print(
          Base64.getEncoder().encodeToString(KeyFile.loadOrCreate(keyFile).publicKey()));
      return;
    }
    DeviceDescription device = options.device();
    long lease = options.leaseSeconds();
    SrpRequester.Locator locator = options.locator(network);
    SrpRequester requester =
        new SrpRequester(
            network,
            locator,
            KeyFile.loadOrCreate(keyFile),
            device,
            lease,
            new SecureRandom(),
            invocation::print);
    if (invocation.has("--once")) {
      requester.register(true);
      return;
    }
    try {
      requester.keepRegistered(warning -> invocation.error("lanspan: " + warning));
    } catch (InterruptedException stopped) {
      requester.remove();
    }
  }
}
