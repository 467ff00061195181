package org.lanspan.config.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lanspan.api.options.FileSection;
import org.lanspan.api.options.TextKind;

class ConfigSchemaTest {
  private static final String A = "<AD id='a' type='String'/>";
  private static final String B = "<AD id='b' type='String'/>";

  private final ConfigSchema schema = new ConfigSchema();

  @Test
  void anOptionIsWhatItsAttributesSay() {
    add(
        "x.main",
        """
        <AD id='a' type='String' cardinality='-9' default='p,q' description='D' f:kind='PREFIX'/>
        <AD id='b' type='String' f:derived='b.&lt;domain>' f:quietWithoutBundle='true'/>
        <AD id='c' type='String' required='false' default='' f:requiredUnless='a b' f:unset='U'/>
        """);
    ValueType any = new ValueType.Text(TextKind.ANY);
    ValueType prefix = new ValueType.Text(TextKind.PREFIX);
    List<String> none = List.of();

    assertThat(options())
        .containsExactly(
            new OptionDeclaration(
                "a", "x.main", prefix, true, List.of("p", "q"), "none", false, none, false, "D"),
            new OptionDeclaration(
                "b", "x.main", any, false, List.of("b.<domain>"), "none", false, none, true, ""),
            new OptionDeclaration(
                "c", "x.main", any, false, none, "U", true, List.of("a", "b"), false, ""));
  }

  @Test
  void metatypesOwnTypesNeedNoMoreAndWhatIsUnknownIsText() {
    add(
        "x.main",
        """
        <AD id='a' type='Boolean'/> <AD id='b' type='Integer' min='1' max='5'/>
        <AD id='c' type='Integer'/> <AD id='d' type='String'><Option value='Up'/></AD>
        <AD id='e' type='Double'/> <AD id='f' type='String' f:kind='OF_A_LATER_RELEASE'/>
        """);

    assertThat(options())
        .extracting(OptionDeclaration::type)
        .containsExactly(
            new ValueType.Flag(),
            new ValueType.Range(1, 5),
            new ValueType.Range(Integer.MIN_VALUE, Integer.MAX_VALUE),
            new ValueType.Choice(List.of("Up")),
            new ValueType.Text(TextKind.ANY),
            new ValueType.Text(TextKind.ANY));
    assertThat(options().get(3).type().parse("UP", Path.of(""))).isEqualTo("Up");
  }

  @Test
  void bundlesAddOptionsAfterThoseOfTheOneNamedLikeThePidButCannotRedeclareThem() {
    add("x.extra", B + A);
    add("x.main", A);
    schema.add("x.stray", List.of(document("x.other", "f:section='s'", "<AD id='c'/>")));

    assertThat(options())
        .map(it -> it.name() + " " + it.bundle())
        .containsExactly("a x.main", "b x.extra");
  }

  @Test
  void anUpdateReplacesItsBundlesOptions() {
    add("x.main", A);
    add("x.main", B);

    assertThat(options()).extracting(OptionDeclaration::name).containsExactly("b");
  }

  @Test
  void anUpdateThatWasBuiltForTheFirstReleaseOrCannotBeReadKeepsThem() {
    add("x.main", A);
    schema.add("x.main", List.of(document("x.main", "", B)));
    add("x.main", "<AD id='b'>");
    add("x.main", "<AD id='b' type='Integer' min='few'/>");

    assertThat(options()).extracting(OptionDeclaration::name).containsExactly("a");
  }

  @Test
  void noOtherDocumentIsFetched(@TempDir Path folder) throws IOException {
    Path dtd = Files.writeString(folder.resolve("x.dtd"), "");
    String xml = new String(document("x.main", "f:section='s'", A), UTF_8);

    schema.add(
        "x.main", List.of(("<!DOCTYPE x SYSTEM '" + dtd.toUri() + "'>" + xml).getBytes(UTF_8)));

    assertThat(schema.sections()).isEmpty();
  }

  @Test
  void aJarIsReadAndADamagedOneIsPassedOver(@TempDir Path folder) throws IOException {
    Path good = jar(folder.resolve("good.jar"), A);
    Path damaged = Files.writeString(folder.resolve("damaged.jar"), "no zip");

    List.of(damaged, good).forEach(schema::addJar);

    assertThat(schema.sections())
        .map(it -> List.of(it.type(), it.pid(), it.many(), it.bundle()))
        .containsExactly(List.of("s", "x.main", false, "x.main"));
  }

  @Test
  void theReleaseSpeaksForJarsThatAreAbsentOrStillAsBuilt(@TempDir Path folder) throws IOException {
    String xml = new String(document("x.main", "f:section='s'", A), UTF_8);
    Path jar = jar(folder.resolve("x.main.jar"), B);
    String release = "\n== plain.jar 1\n== x.main.jar " + Files.size(jar) + "\n" + xml;

    schema.addRelease(Files.writeString(folder.resolve("options"), release));
    schema.addJar(jar);
    assertThat(options()).map(it -> it.name() + " " + it.bundle()).containsExactly("a x.main");

    schema.addJar(Files.move(jar, folder.resolve("1-x.main.jar")));
    assertThat(options()).map(it -> it.name() + " " + it.bundle()).containsExactly("b x.main");
  }

  private static Path jar(Path file, String attributes) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Bundle-SymbolicName", "x.main ;singleton:=true");
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest)) {
      jar.putNextEntry(new JarEntry("OSGI-INF/metatype/x.xml"));
      jar.write(document("x.main", "f:section='s'", attributes));
      jar.putNextEntry(new JarEntry("OSGI-INF/y.xml"));
      jar.write(document("x.main", "f:section='elsewhere'", B));
    }
    return file;
  }

  private void add(String bundle, String attributes) {
    schema.add(bundle, List.of(document("x.main", "f:section='s'", attributes)));
  }

  private List<OptionDeclaration> options() {
    assertThat(schema.sections()).hasSize(1);
    return schema.sections().get(0).options();
  }

  private static byte[] document(String pid, String section, String attributes) {
    return """
        <m:MetaData xmlns:m='http://www.osgi.org/xmlns/metatype/v1.2.0' xmlns:f='%s'>
          <OCD id='o' %s>%s</OCD>
          <Designate pid='%s'><Object ocdref='o'/></Designate>
          <Designate pid='x.unrelated'><Object ocdref='p'/></Designate>
        </m:MetaData>
        """
        .formatted(FileSection.NAMESPACE, section, attributes, pid)
        .getBytes(UTF_8);
  }
}
