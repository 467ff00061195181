<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.lanspan</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>org.lanspan.identity</artifactId>
  <description>This instance's TLS identity, and the command that prints its public keys.</description>

  <dependencies>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.common</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.wire</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>org.lanspan.crypto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.lanspan</groupId>
      <artifactId>testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
