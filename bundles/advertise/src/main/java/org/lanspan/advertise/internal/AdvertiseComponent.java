package org.lanspan.advertise.internal;

import java.util.List;
import java.util.function.Consumer;
import org.lanspan.api.loop.Cancellable;
import org.lanspan.api.loop.EventLoop;
import org.lanspan.api.mdns.Responder;
import org.lanspan.api.options.FileOption;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;
import org.lanspan.api.srp.Registrar;
import org.lanspan.api.srp.Registration;
import org.lanspan.api.srp.RegistrationProxy;
import org.lanspan.api.srp.Verdict;
import org.lanspan.api.status.StatusItem;
import org.lanspan.api.status.StatusSource;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.xbill.DNS.Name;

/** Runs the Advertising Proxy ({@link Advertiser}) while the SRP registrar is configured. */
@Component(
    immediate = true,
    configurationPid = Registrar.PID,
    configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = AdvertiseComponent.Config.class)
public final class AdvertiseComponent implements RegistrationProxy, StatusSource {
  /** This bundle's part of the registrar's configuration. */
  @ObjectClassDefinition(name = "Lanspan SRP: advertising proxy")
  @FileSection("srp")
  public @interface Config {
    @AttributeDefinition(
        description =
            "Links on which registrations are announced in `.local`. A new name is probed there"
                + " first, and gets YXDOMAIN if a device holds it.",
        required = false)
    @FileOption(kind = TextKind.LINK)
    String[] advertise() default {};
  }

  private final EventLoop loop;
  private final Advertiser advertiser;

  @Activate
  public AdvertiseComponent(@Reference EventLoop loop, Config config) {
    this.loop = loop;
    this.advertiser = new Advertiser(loop);
    configure(config);
  }

  @Modified
  void configure(Config config) {
    List<String> links = List.of(config.advertise());
    loop.run(() -> advertiser.setLinkNames(links));
  }

  @Deactivate
  void deactivate() {
    loop.run(advertiser::close);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addResponder(Responder responder) {
    loop.run(() -> advertiser.addResponder(responder));
  }

  void removeResponder(Responder responder) {
    loop.run(() -> advertiser.removeResponder(responder));
  }

  @Override
  public Cancellable attach(Registrar registrar) {
    return advertiser.attach(registrar);
  }

  @Override
  public Cancellable review(Registration proposed, Consumer<Verdict> done) {
    return advertiser.review(proposed, done);
  }

  @Override
  public void changed(Registration registration) {
    advertiser.changed(registration);
  }

  @Override
  public void removed(Name host) {
    advertiser.removed(host);
  }

  @Override
  public List<StatusItem> status() {
    return advertiser.status();
  }
}
