package org.lanspan.runtime.container;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.kxml2.io.KXmlParser;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.XMLFilterImpl;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;

/** Turns kXML's events into SAX's: elements with their namespaces, and text. It reads no DTD. */
final class DescriptorReader extends XMLFilterImpl {
  @Override
  public void parse(InputSource source) throws SAXException, IOException {
    if (source.getByteStream() == null) {
      throw new SAXException("only a stream of bytes can be parsed");
    }
    XmlPullParser xml = new KXmlParser();
    try {
      xml.setFeature(XmlPullParser.FEATURE_PROCESS_NAMESPACES, true);
      xml.setInput(source.getByteStream(), source.getEncoding());
      startDocument();
      while (xml.next() != XmlPullParser.END_DOCUMENT) {
        report(xml);
      }
    } catch (XmlPullParserException | RuntimeException e) {
      // kXML reports an undeclared prefix unchecked.
      throw new SAXException(e.getMessage(), e);
    }
    if (xml.getDepth() > 0) {
      throw new SAXException("the document ends inside an element");
    }
    endDocument();
  }

  private void report(XmlPullParser xml) throws SAXException, XmlPullParserException {
    if (xml.getEventType() == XmlPullParser.TEXT) {
      characters(xml.getText().toCharArray(), 0, xml.getText().length());
      return;
    }
    String name = qualified(xml.getPrefix(), xml.getName());
    if (xml.getEventType() == XmlPullParser.START_TAG) {
      startElement(xml.getNamespace(), xml.getName(), name, attributes(xml));
    } else {
      endElement(xml.getNamespace(), xml.getName(), name);
    }
  }

  private static Attributes attributes(XmlPullParser xml) {
    AttributesImpl attributes = new AttributesImpl();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      attributes.addAttribute(
          xml.getAttributeNamespace(i),
          xml.getAttributeName(i),
          qualified(xml.getAttributePrefix(i), xml.getAttributeName(i)),
          xml.getAttributeType(i),
          xml.getAttributeValue(i));
    }
    return attributes;
  }

  private static String qualified(@Nullable String prefix, String name) {
    return prefix == null ? name : prefix + ":" + name;
  }
}
