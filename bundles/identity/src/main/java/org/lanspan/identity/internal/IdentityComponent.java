package org.lanspan.identity.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.command.CommandSyntax;
import org.lanspan.api.control.ControlCommand;
import org.lanspan.api.control.Invocation;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.stream.Identity;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Authority;
import org.lanspan.common.osgi.StateFolders;
import org.lanspan.identity.keys.IdentityFiles;
import org.lanspan.identity.keys.IdentityReport;
import org.lanspan.identity.keys.IdentitySettings;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Offers this instance's TLS certificate and key as the {@link Identity} service, and runs {@code
 * lanspan identity}. Until somebody needs them it reads and makes nothing.
 */
@Component(immediate = true, configurationPid = "org.lanspan.dns")
@Designate(ocd = IdentityComponent.Config.class)
@CommandSyntax(
    name = "identity",
    summary = "Print the public half of this instance's keys",
    flags = {
      "[--certificate]: The TLS certificate, as PEM",
      "[--tlsa]: The TLSA record of its key",
      "[--ds]: The DS records: trust anchors for signed zones",
      "[-c|--config FILE]: The configuration file"
    })
public final class IdentityComponent implements Identity, StatusSource, ControlCommand {
  private static final Logger LOG = LoggerFactory.getLogger(IdentityComponent.class);

  /** The DNS server's options that name its identity. */
  @ObjectClassDefinition(name = "Lanspan DNS server: TLS identity")
  @FileSection("dns")
  public @interface Config {
    @AttributeDefinition(
        description = "The TLS certificate, followed by its issuers'. Read again when it changes.",
        required = false)
    @FileOption(kind = TextKind.FILE, unset = "self-signed, made once")
    String certificate();

    @AttributeDefinition(
        description = "The certificate's key, with no passphrase.",
        required = false)
    @FileOption(kind = TextKind.FILE, unset = "the certificate's file")
    String private__key();
  }

  private final EventLoop loop;
  private final Worker.Lane lane;
  private final Path stateFolder;
  private final IdentityFiles files;

  @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
  private volatile @Nullable Authority authority;

  @Activate
  public IdentityComponent(
      @Reference EventLoop loop,
      @Reference Worker worker,
      BundleContext context,
      Map<String, Object> properties) {
    this.loop = loop;
    lane = worker.lane("identity", 2);
    stateFolder = StateFolders.of(context);
    files = new IdentityFiles(IdentitySettings.of(stateFolder, properties), LOG::error);
    configure(properties);
  }

  @Modified
  void configure(Map<String, Object> properties) {
    IdentitySettings settings = IdentitySettings.of(stateFolder, properties);
    files.configure(settings);
    if (files.inUse() || !settings.tlsPorts().isEmpty() || !settings.certificate().isEmpty()) {
      loop.run(this::readSoon);
    }
  }

  @Deactivate
  void deactivate() {
    loop.run(lane::close);
    lane.drain();
  }

  @Override
  public Credentials credentials() throws IOException {
    return files.credentials();
  }

  @Override
  public List<StatusItem> status() {
    if (!files.inUse()) {
      return List.of();
    }
    StatusItem item = files.status(Instant.now());
    if (!item.problems().isEmpty()) {
      readSoon();
    }
    return List.of(item);
  }

  @Override
  public String name() {
    return "identity";
  }

  @Override
  public int run(Invocation invocation) {
    Authority server = authority;
    List<Apex> apexes = server == null ? List.of() : loop.call(() -> server.apexes());
    return new IdentityReport(files, apexes.stream().map(Apex::name).toList()).print(invocation);
  }

  /** The files log a failure themselves, and keep it for status. */
  private void readSoon() {
    lane.submit(files::credentials, credentials -> {}, failure -> {});
  }
}
