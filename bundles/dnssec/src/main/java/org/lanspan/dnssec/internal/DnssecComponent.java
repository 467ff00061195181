package org.lanspan.dnssec.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.OPTIONAL;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.security.GeneralSecurityException;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.loop.Worker;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.server.Signer;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.lanspan.api.zone.Apex;
import org.lanspan.api.zone.Authority;
import org.lanspan.common.osgi.StateFolders;
import org.lanspan.crypto.ZoneKey;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xbill.DNS.Name;

/** Offers an {@link OnlineSigner} while the option is on. Until then it loads no cryptography. */
@Component(
    immediate = true,
    configurationPid = "org.lanspan.dns",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = DnssecComponent.Config.class)
public final class DnssecComponent implements StatusSource {
  private static final Logger LOG = LoggerFactory.getLogger(DnssecComponent.class);

  /** The DNS server's option that turns signing on. */
  @ObjectClassDefinition(name = "Lanspan DNS server: signing")
  @FileSection("dns")
  public @interface Config {
    @AttributeDefinition(description = "[Sign](security.md#signing) every zone.", required = false)
    @FileOption(quietWithoutBundle = true)
    boolean dnssec() default false;
  }

  private final EventLoop loop;
  private final Worker worker;
  private final BundleContext context;
  private @Nullable ServiceRegistration<Signer> registration;
  private volatile @Nullable OnlineSigner signer;
  private volatile @Nullable String problem;

  @Reference(cardinality = OPTIONAL, policy = DYNAMIC)
  private volatile @Nullable Authority authority;

  @Activate
  public DnssecComponent(
      @Reference EventLoop loop, @Reference Worker worker, BundleContext context) {
    this.loop = loop;
    this.worker = worker;
    this.context = context;
  }

  @Activate
  @Modified
  void configure(Config config) {
    if (!config.dnssec()) {
      stop();
    } else if (signer == null) {
      start();
    }
  }

  @Deactivate
  void stop() {
    if (registration != null) {
      registration.unregister();
      registration = null;
    }
    OnlineSigner stopped = signer;
    if (stopped != null) {
      loop.run(stopped::close);
    }
    signer = null;
    problem = null;
  }

  @Override
  public List<StatusItem> status() {
    OnlineSigner current = signer;
    String cause = problem;
    if (cause != null) {
      return List.of(StatusItem.of("server", "dnssec").problem(cause).build());
    }
    return current == null ? List.of() : List.of(current.status());
  }

  private void start() {
    try {
      ZoneKey key = ZoneKey.in(StateFolders.of(context));
      OnlineSigner started = new OnlineSigner(key, worker, InstantSource.system(), this::zoneOf);
      // Loads the classes here, which on the loop would hold up every client.
      started.keys(Name.root);
      signer = started;
      problem = null;
      registration = context.registerService(Signer.class, started, null);
    } catch (IOException | GeneralSecurityException e) {
      String cause = e instanceof AccessDeniedException ? "permission denied: " : "";
      problem = "cannot sign: " + cause + e.getMessage();
      LOG.error("{}", problem);
    }
  }

  private Optional<Name> zoneOf(Name name) {
    Authority server = authority;
    return server == null ? Optional.empty() : server.apexOf(name).map(Apex::name);
  }
}
