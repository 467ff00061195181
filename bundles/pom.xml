<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>lanspan</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>bundles</artifactId>
  <packaging>pom</packaging>

  <modules>
    <module>api</module>
    <module>common</module>
    <module>wire</module>
    <module>dnssd</module>
    <module>crypto</module>
    <module>reactor</module>
    <module>link</module>
    <module>ratelimit</module>
    <module>mdns</module>
    <module>dns</module>
    <module>policy</module>
    <module>identity</module>
    <module>dnssec</module>
    <module>proxy</module>
    <module>advertise</module>
    <module>share</module>
    <module>push</module>
    <module>llq</module>
    <module>sleep</module>
    <module>srp</module>
    <module>relay.server</module>
    <module>relay.client</module>
    <module>config</module>
    <module>hncp</module>
    <module>control</module>
    <module>diagnosis</module>
    <module>status</module>
    <module>update</module>
    <module>demo</module>
  </modules>

  <dependencies>
    <dependency>
      <groupId>dnsjava</groupId>
      <artifactId>dnsjava</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.annotation</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component.annotations</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.metatype.annotations</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <version>${bnd.version}</version>
        <extensions>true</extensions>
        <configuration>
          <bnd><![CDATA[
            Bundle-SymbolicName: ${project.artifactId}
            Import-Package: !org.jspecify.*, *
            -noextraheaders: true
            -reproducible: true
            -noimportjava: true
          ]]></bnd>
        </configuration>
        <executions>
          <execution>
            <id>jar</id>
            <goals>
              <goal>jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
