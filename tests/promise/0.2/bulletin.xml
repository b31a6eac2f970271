<?xml version="1.0" encoding="UTF-8"?>
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/"><Control><Status>通常</Status></Control>
<Head xmlns="h"><InfoType>発表</InfoType></Head>
<Body xmlns="b" xmlns:eb="eb"><Earthquake><OriginTime>2031-02-03T04:05:00+09:00</OriginTime>
<Hypocenter><Area><Name>作り物沖</Name><eb:Coordinate>+37.7+141.7-40000/</eb:Coordinate></Area></Hypocenter>
<eb:Magnitude type="Mj" description="">7.3</eb:Magnitude></Earthquake>
<Intensity><Observation><Pref><Area><City><Name>相馬市</Name><Code>0720900</Code><MaxInt>6+</MaxInt></City>
<City><Name>仙台青葉区</Name><Code>0410100</Code><MaxInt>5-</MaxInt></City>
<City><Name>仙台宮城野区</Name><Code>0410200</Code><MaxInt>5+</MaxInt></City>
<City><Name>仙台泉区</Name><Code>0410500</Code><MaxInt>4</MaxInt></City>
<City><Name>川崎幸区</Name><Code>1413200</Code><MaxInt>3</MaxInt></City>
<City><Name>東京港区</Name><Code>1310300</Code><MaxInt>2</MaxInt></City>
<City><Name>新地町</Name><Code>0756100</Code><MaxInt>4</MaxInt><Condition>震度５弱以上未入電</Condition></City>
<City><Name>消えた村</Name><Code>0759900</Code><MaxInt>3</MaxInt></City>
</Area></Pref></Observation></Intensity></Body></Report>
