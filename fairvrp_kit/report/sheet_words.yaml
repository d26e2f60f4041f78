# The words of headers, in lower case and without accents. A star stands for the rest of a compound.
#   phone, quantity, needed: one of these puts a column on the drivers' sheets ...
#   private: ... unless one of these stands beside it.
#   label: the cells name or number something, so they are no amounts, and are not dialled.
#   plain: with labels, these make a header such as "Order no". They do not vouch for any other word.
en:
  phone: phone* *phone tel mobile mob cell gsm whatsapp contact contacts
  quantity: qty quantity quantities weight volume kg lb lbs m3 litres liters pcs pieces units items parcel parcels
    package packages pallet pallets crate crates box boxes cases cartons cages bags bottles kegs totes trays meals
  needed: address* addr street road house building apartment apt flat suite floor room town city village suburb
    county zip* postcode postal location landmark what3words recipient consignee attn email instruction* direction*
    note notes comment* remark* access door* gate* entry entrance buzzer bell intercom key keys keysafe lockbox alarm
    pin parking dock bay stairs lift elevator dog dogs safe signature fragile hazard* allerg* ref reference* po
    barcode tracking waybill awb consignment sku item product products goods contents description cod
  private: cost* price* pricing margin* profit* revenue* value fee fees charge charges rate rates rating discount* commission
    credit debt* balance overdue pay payer payment* paid billing bank iban card tax vat salary wage* internal private
    confidential admin staff account accounts accounting finance sales rep manager crm complaint* risk score
    birth* dob ssn password
  label: id code codes no nr num number fax
  plain: order delivery customer client company name job ticket shipment invoice unit state country first last surname
es:
  phone: telefono* tlf tfno movil celular contacto
  quantity: cantidad peso volumen bultos cajas paquetes palets unidades piezas
  needed: direccion domicilio calle piso planta puerta portal ciudad localidad poblacion municipio colonia barrio cp
    destinatario correo instrucciones indicaciones nota notas observaciones comentario* acceso timbre llave
    referencia* albaran producto* articulo* mercancia descripcion
  private: precio* coste* costo* margen beneficio valor importe descuento credito deuda* saldo pago* moroso
    factura* fiscal iva nif interna internas interno internos privad* comercial ventas
  label: codigo numero
  plain: pedido entrega cliente nombre empresa de del
pt:
  phone: telefone* telemovel fone contato
  quantity: quantidade qtd volumes caixas pacotes paletes
  needed: endereco morada rua logradouro andar porta complemento cidade localidade bairro cep instrucoes observac*
    obs acesso campainha chave produto* artigo* mercadoria descricao
  private: preco* custo custos margem lucro desconto divida* pagamento* fatura* cpf cnpj vendas
  plain: encomenda nome do da
fr:
  phone: portable
  quantity: quantite qte poids colis palettes caisses
  needed: adresse* rue batiment etage appartement porte ville commune destinataire courriel consigne* remarque*
    commentaire* observation* acces digicode interphone sonnette cle produit* article* marchandise*
  private: prix cout* marge tarif* valeur montant remise dette* solde paiement* payeur impaye* factur* tva interne*
    prive* confidentiel* vente*
  plain: commande livraison nom societe bon du n
de:
  phone: "*telefon* handy* mobil mobilnummer rufnummer kontakt*"
  quantity: "*menge anzahl *gewicht stuck pakete paletten kisten kartons colli"
  needed: "*adresse *anschrift *strasse str hausn* etage stock stockwerk ort stadt plz postleitzahl empfanger
    ansprechpartner* *hinweis* *anweisung* *bemerkung* anmerkung* *notiz* kommentar* zugang* zufahrt tur turcode tor
    torcode klingel* schlussel* ablageort *referenz* auftragsn* bestelln* kundenn* sendungsn* lieferschein* artikel*
    ware waren produkt*"
  private: "*preis* *kosten* *wert *betrag umsatz* gewinn rabatt* kredit* bonitat* *zahlung* mahn* rechnung* steuer*
    ust intern vertraulich* vertrieb* buchhaltung*"
  label: nummer
  plain: auftrag bestellung lieferung kunde firma
nl:
  phone: "*telefoon* mobiel* contactpersoon"
  quantity: aantal hoeveelheid stuks pakketten kratten dozen
  needed: "*adres straat* huisn* toevoeging verdieping plaats woonplaats stad ontvanger *instructie* *opmerking*
    *notitie* bijzonderheden toegang* deur* poort* bel sleutel* *referentie* ordern* klantn* pakbon* goederen omschrijving"
  private: "*prijs* *waarde *bedrag omzet winst korting krediet* schuld* *betaal* *betaling* *betaler factuur* btw
    vertrouwelijk* verkoop*"
  plain: bestelling levering klant naam bedrijf
it:
  phone: cellulare contatto recapito
  quantity: quantita pacchi bancali scatole pezzi
  needed: indirizzo via civico piano scala citta comune localita istruzioni osservazioni commenti accesso citofono
    campanello chiave riferiment* ddt prodott* articol* merce descrizione
  private: prezz* costi margine valore importo sconto debito fattur* riservat* vendit*
  label: codice
  plain: ordine consegna azienda di
