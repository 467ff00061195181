package org.lanspan.runtime.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.util.TreeMap;
import javax.xml.parsers.SAXParserFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The small parser, held against the JDK's. */
class DescriptorParsersTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        <?xml version="1.0" encoding="UTF-8"?>
        <!-- A comment. -->
        <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="a.B" init="1">
          <property name="mönch" type="String">one &amp; two
        <![CDATA[<three>]]>&#x263A;</property>
          <reference name='r' target="(&amp;(a=&quot;b&quot;)(c&lt;=1))"/>
        </scr:component>
        """,
        "<all><component xmlns='urn:one' xmlns:x='urn:two' x:a='1' a='2'><b xmlns=''/></component></all>",
        "\uFEFF<a b='line\nbreak'>\r\n</a>"
      })
  void reportsWhatTheJdkDoes(String document) throws Exception {
    assertThat(events(new DescriptorParsers(), document))
        .isEqualTo(events(SAXParserFactory.newDefaultNSInstance(), document));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<a><b/>",
        "<a></b>",
        "<x:a/>",
        "<a x:b='1'/>",
        "<a b=1/>",
        "<!DOCTYPE a [<!ENTITY e SYSTEM 'secret.txt'>]><a>&e;</a>"
      })
  void refusesWhatIsMalformedOrWouldReadAnotherFile(String document) {
    assertThatThrownBy(() -> events(new DescriptorParsers(), document))
        .isInstanceOf(SAXException.class);
  }

  private static String events(SAXParserFactory parsers, String document) throws Exception {
    StringBuilder events = new StringBuilder();
    DefaultHandler recorder =
        new DefaultHandler() {
          @Override
          public void startElement(String uri, String local, String name, Attributes attributes) {
            TreeMap<String, String> values = new TreeMap<>();
            for (int i = 0; i < attributes.getLength(); i++) {
              values.put(
                  attributes.getURI(i) + " " + attributes.getQName(i),
                  attributes.getValue(attributes.getURI(i), attributes.getLocalName(i)));
            }
            events.append("[%s %s %s %s]".formatted(uri, local, name, values));
          }

          @Override
          public void characters(char[] text, int start, int length) {
            events.append(text, start, length);
          }

          @Override
          public void endElement(String uri, String local, String name) {
            events.append("[/%s %s %s]".formatted(uri, local, name));
          }
        };
    parsers.newSAXParser().parse(new ByteArrayInputStream(document.getBytes(UTF_8)), recorder);
    return events.toString();
  }
}
