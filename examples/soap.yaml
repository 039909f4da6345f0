# A SOAP calculator. Start it with `npx mockover examples/soap.yaml`, and then:
#
#   curl 'localhost:3000/calculator?wsdl'
#   curl localhost:3000/calculator -H 'Content-Type: text/xml' -d '
#     <Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/">
#       <Body><Divide xmlns="urn:calculator"><a>12</a><b>4</b></Divide></Body>
#     </Envelope>'
#
# With <b>0</b> the answer is a fault.
mappings:
  - from: http://localhost:3000
    mocks:
      - path: /calculator
        response:
          soap:
            operations:
              Divide:
                - args: { b: 0 }
                  fault:
                    { code: Client.DivisionByZero, message: "{{args.a}} cannot be divided by 0" }
                - template: |
                    <DivideResponse xmlns="urn:calculator">
                      <result>{{divide args.a args.b}}</result>
                    </DivideResponse>
            wsdl: |
              <definitions xmlns="http://schemas.xmlsoap.org/wsdl/"
                  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
                  xmlns:xsd="http://www.w3.org/2001/XMLSchema"
                  xmlns:tns="urn:calculator" targetNamespace="urn:calculator">
                <types>
                  <xsd:schema targetNamespace="urn:calculator" elementFormDefault="qualified">
                    <xsd:element name="Divide">
                      <xsd:complexType><xsd:sequence>
                        <xsd:element name="a" type="xsd:double"/>
                        <xsd:element name="b" type="xsd:double"/>
                      </xsd:sequence></xsd:complexType>
                    </xsd:element>
                    <xsd:element name="DivideResponse">
                      <xsd:complexType><xsd:sequence>
                        <xsd:element name="result" type="xsd:double"/>
                      </xsd:sequence></xsd:complexType>
                    </xsd:element>
                  </xsd:schema>
                </types>
                <message name="DivideIn"><part name="in" element="tns:Divide"/></message>
                <message name="DivideOut"><part name="out" element="tns:DivideResponse"/></message>
                <portType name="Calculator">
                  <operation name="Divide">
                    <input message="tns:DivideIn"/>
                    <output message="tns:DivideOut"/>
                  </operation>
                </portType>
                <binding name="CalculatorSoap" type="tns:Calculator">
                  <soap:binding transport="http://schemas.xmlsoap.org/soap/http" style="document"/>
                  <operation name="Divide">
                    <soap:operation soapAction="urn:calculator:Divide"/>
                    <input><soap:body use="literal"/></input>
                    <output><soap:body use="literal"/></output>
                  </operation>
                </binding>
                <service name="CalculatorService">
                  <port name="CalculatorPort" binding="tns:CalculatorSoap">
                    <soap:address location="https://calculator.example.com/soap"/>
                  </port>
                </service>
              </definitions>
