<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="ko">
  <!-- Model-written; no Korean speaker has reviewed it. -->
  <context>
    <name>NetAdjust</name>
    <message>
      <source>(1 ppm is {0} m to each side)</source>
      <translation>(1 ppm은 양쪽으로 {0} m)</translation>
    </message>
    <message>
      <source>0 picks a round factor that suits the network; 1 is true size. The fields always hold true sizes.</source>
      <translation>0이면 망에 알맞은 배율을 자동으로 고르고, 1이면 실제 크기입니다. 필드에는 항상 실제 크기가 저장됩니다.</translation>
    </message>
    <message>
      <source>95 % circle radius</source>
      <translation>95 % 오차원 반지름</translation>
    </message>
    <message>
      <source>95 % semi-major axis</source>
      <translation>95 % 장반경</translation>
    </message>
    <message>
      <source>A STAR*NET project option, for files that do not state it.</source>
      <translation>파일에 명시되지 않은 경우에 쓰는 STAR*NET 프로젝트 옵션입니다.</translation>
    </message>
    <message>
      <source>A bar at the same magnification.</source>
      <translation>같은 배율로 그린 축척 막대입니다.</translation>
    </message>
    <message>
      <source>A change of scale is no movement</source>
      <translation>축척 변화는 변위로 보지 않음</translation>
    </message>
    <message>
      <source>A file that does not exist yet.</source>
      <translation>아직 존재하지 않는 파일이어야 합니다.</translation>
    </message>
    <message>
      <source>A layer or table with coordinates, sd_e, sd_n and perhaps cov_en.</source>
      <translation>좌표, sd_e, sd_n 및 (있다면) cov_en을 가진 레이어 또는 테이블입니다.</translation>
    </message>
    <message>
      <source>A layer or table with id, coordinates and role (new, fixed, fixed_e, fixed_n, datum or weighted).</source>
      <translation>id, 좌표, role(new, fixed, fixed_e, fixed_n, datum, weighted)을 가진 레이어 또는 테이블입니다.</translation>
    </message>
    <message>
      <source>A layer or table with id, coordinates, and if known sd_e, sd_n, cov_en and sd_h.</source>
      <translation>id, 좌표 및 (알고 있다면) sd_e, sd_n, cov_en, sd_h를 가진 레이어 또는 테이블입니다.</translation>
    </message>
    <message>
      <source>A line for each point and epoch, for the temporal controller.</source>
      <translation>시계열 제어기에서 재생할, 점과 관측 시기마다 하나의 선입니다.</translation>
    </message>
    <message>
      <source>A line layer or table with kind, station, target, value and sd. Lines without ids snap to the points.</source>
      <translation>kind, station, target, value, sd를 가진 라인 레이어 또는 테이블입니다. id가 없는 선은 측점에 스냅됩니다.</translation>
    </message>
    <message>
      <source>A list in any CRS whose coordinates replace those of the points. They are fixed, unless it has roles.</source>
      <translation>점의 좌표를 대체하는 임의 CRS의 목록입니다. 역할이 없으면 고정됩니다.</translation>
    </message>
    <message>
      <source>A point</source>
      <translation>점</translation>
    </message>
    <message>
      <source>A point, a kind, #row, or * for your changes</source>
      <translation>점, 종류, #행 또는 수정한 것은 *</translation>
    </message>
    <message>
      <source>A posteriori variance factor</source>
      <translation>사후 분산계수</translation>
    </message>
    <message>
      <source>A preset limit, in place of your own.</source>
      <translation>직접 입력하는 대신 미리 정해진 허용오차를 씁니다.</translation>
    </message>
    <message>
      <source>A priori takes the sds as they are given.</source>
      <translation>사전 분산계수는 주어진 표준편차를 그대로 씁니다.</translation>
    </message>
    <message>
      <source>A priori variance factor</source>
      <translation>사전 분산계수</translation>
    </message>
    <message>
      <source>A sliver magnifies every error across it, and is left out.</source>
      <translation>가늘고 긴 삼각형은 오차를 키우므로 제외합니다.</translation>
    </message>
    <message>
      <source>A table with name and any of sd_distance, sd_ppm, sd_direction and so on, for the rows that name an instrument.</source>
      <translation>장비를 지정한 행에 쓰이는 표로, name과 sd_distance, sd_ppm, sd_direction 등을 담습니다.</translation>
    </message>
    <message>
      <source>A vector has three values. Correct dx, dy and dz in the attribute table.</source>
      <translation>벡터에는 값이 셋 있습니다. 속성 테이블에서 dx, dy, dz를 수정하세요.</translation>
    </message>
    <message>
      <source>ALTA/NSPS (20 mm + 50 ppm)</source>
      <translation>ALTA/NSPS (20 mm + 50 ppm)</translation>
    </message>
    <message>
      <source>Accelerating</source>
      <translation>가속 중</translation>
    </message>
    <message>
      <source>Accuracy standard</source>
      <translation>정확도 기준</translation>
    </message>
    <message>
      <source>Add a list…</source>
      <translation>목록 추가…</translation>
    </message>
    <message>
      <source>Adjust</source>
      <translation>조정</translation>
    </message>
    <message>
      <source>Adjust again</source>
      <translation>다시 조정</translation>
    </message>
    <message>
      <source>Adjust and check deformation</source>
      <translation>조정 및 변위 검정</translation>
    </message>
    <message>
      <source>Adjust network</source>
      <translation>망 조정</translation>
    </message>
    <message>
      <source>Adjusted</source>
      <translation>조정값</translation>
    </message>
    <message>
      <source>Adjusted observations</source>
      <translation>조정된 관측값</translation>
    </message>
    <message>
      <source>Adjusted points</source>
      <translation>조정된 측점</translation>
    </message>
    <message>
      <source>Adjustment</source>
      <translation>조정</translation>
    </message>
    <message>
      <source>Adjusts distances, directions, angles, azimuths, levelling, zenith angles and GNSS vectors by least squares.</source>
      <translation>거리, 방향, 각, 방위각, 수준측량, 천정각, GNSS 기선벡터를 최소제곱법으로 조정합니다.</translation>
    </message>
    <message>
      <source>Adjusts one network under several datums and choices of observations, and ranks the variants by mean position error.</source>
      <translation>하나의 망을 여러 기준계와 관측값 조합으로 조정하고, 평균 위치오차로 순위를 매깁니다.</translation>
    </message>
    <message>
      <source>Alarm level</source>
      <translation>경보 기준</translation>
    </message>
    <message>
      <source>Alarm level (mm)</source>
      <translation>경보 기준 (mm)</translation>
    </message>
    <message>
      <source>All points this close get such a check line. 0 adds none.</source>
      <translation>이 거리 안의 모든 점에 점검선을 만듭니다. 0이면 만들지 않습니다.</translation>
    </message>
    <message>
      <source>Also all pairs within (m)</source>
      <translation>이 거리 안의 모든 쌍 포함 (m)</translation>
    </message>
    <message>
      <source>Always keep as control</source>
      <translation>항상 기준점으로 유지</translation>
    </message>
    <message>
      <source>An angle's sd and residual are in arc seconds, or in mgon with gon. A unit that the layer states wins.</source>
      <translation>각의 표준편차와 잔차는 초 단위이며, gon이면 mgon입니다. 레이어에 명시된 단위가 우선합니다.</translation>
    </message>
    <message>
      <source>Angle</source>
      <translation>각</translation>
    </message>
    <message>
      <source>Angle sd (″; mgon with gon)</source>
      <translation>각 표준편차 (″; gon이면 mgon)</translation>
    </message>
    <message>
      <source>Angle unit</source>
      <translation>각도 단위</translation>
    </message>
    <message>
      <source>Any of: roles | free | pairs | pairs: A, B, C | A, B | A fixed; B fixed_n</source>
      <translation>입력 예: roles | free | pairs | pairs: A, B, C | A, B | A fixed; B fixed_n</translation>
    </message>
    <message>
      <source>Arc-to-chord correction</source>
      <translation>방향 보정량 (T−t)</translation>
    </message>
    <message>
      <source>As an adjustment writes it.</source>
      <translation>망 조정이 출력하는 형식입니다.</translation>
    </message>
    <message>
      <source>Ask if the dates do not show it</source>
      <translation>날짜로 알 수 없으면 묻기</translation>
    </message>
    <message>
      <source>Assumed sd (length unit)</source>
      <translation>가정 표준편차 (길이 단위)</translation>
    </message>
    <message>
      <source>Assumed sd of the control (length unit)</source>
      <translation>기준점의 가정 표준편차 (길이 단위)</translation>
    </message>
    <message>
      <source>Azimuth</source>
      <translation>방위각</translation>
    </message>
    <message>
      <source>Azimuth of the major axis</source>
      <translation>장축의 방위각</translation>
    </message>
    <message>
      <source>Azimuth sd (″; mgon with gon)</source>
      <translation>방위각 표준편차 (″; gon이면 mgon)</translation>
    </message>
    <message>
      <source>Baarda's w</source>
      <translation>Baarda의 w</translation>
    </message>
    <message>
      <source>Baarda's w trusts the given sds; Pope's tau estimates their scale.</source>
      <translation>Baarda의 w는 주어진 표준편차를 신뢰하고, Pope의 tau는 그 크기를 추정합니다.</translation>
    </message>
    <message>
      <source>Back</source>
      <translation>뒤로</translation>
    </message>
    <message>
      <source>Backsight</source>
      <translation>후시점</translation>
    </message>
    <message>
      <source>Backsight field</source>
      <translation>후시점 필드</translation>
    </message>
    <message>
      <source>Bearing</source>
      <translation>변위 방위각</translation>
    </message>
    <message>
      <source>Bends a sight by k D / 2R, except on the plane. SNAP and STAR*NET state half of this k.</source>
      <translation>평면이 아니면 시준선을 k D / 2R만큼 굽힙니다. SNAP과 STAR*NET은 이 k의 절반을 씁니다.</translation>
    </message>
    <message>
      <source>Best variant</source>
      <translation>최적 조합</translation>
    </message>
    <message>
      <source>Both surveys are adjusted as free networks, and the stable points are found by congruence tests. Displacements are given relative to those.</source>
      <translation>두 측량을 각각 자유망으로 조정하고 합동 검정으로 안정점을 찾습니다. 변위는 안정점을 기준으로 표시됩니다.</translation>
    </message>
    <message>
      <source>Boundary lines or polygons</source>
      <translation>경계선 또는 폴리곤</translation>
    </message>
    <message>
      <source>By the points' roles</source>
      <translation>측점의 역할에 따름</translation>
    </message>
    <message>
      <source>CRS</source>
      <translation>좌표계</translation>
    </message>
    <message>
      <source>CRS of tables</source>
      <translation>테이블의 좌표계</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>취소</translation>
    </message>
    <message>
      <source>Cancelled. Nothing was written.</source>
      <translation>취소되었습니다. 아무것도 저장되지 않았습니다.</translation>
    </message>
    <message>
      <source>Candidate sights</source>
      <translation>후보 시준선</translation>
    </message>
    <message>
      <source>Cannot be told from rows</source>
      <translation>구별할 수 없는 행</translation>
    </message>
    <message>
      <source>Centring sd (mm)</source>
      <translation>구심 표준편차 (mm)</translation>
    </message>
    <message>
      <source>Check deformation</source>
      <translation>변위 검정</translation>
    </message>
    <message>
      <source>Check line</source>
      <translation>검사선</translation>
    </message>
    <message>
      <source>Checked by other observations</source>
      <translation>다른 관측값으로 점검됨</translation>
    </message>
    <message>
      <source>Chi-square</source>
      <translation>카이제곱</translation>
    </message>
    <message>
      <source>Choices of observations</source>
      <translation>관측값 조합</translation>
    </message>
    <message>
      <source>Columns</source>
      <translation>열</translation>
    </message>
    <message>
      <source>Columns of the observations</source>
      <translation>관측 열 지정</translation>
    </message>
    <message>
      <source>Columns of the points</source>
      <translation>점 열 지정</translation>
    </message>
    <message>
      <source>Comma-separated groups of distances or vectors. A row's group is its kind unless it names one.</source>
      <translation>쉼표로 구분한 거리 또는 벡터의 그룹입니다. 그룹을 지정하지 않은 행은 종류가 그룹입니다.</translation>
    </message>
    <message>
      <source>Comma-separated groups of distances. A row's group is its kind unless it names one.</source>
      <translation>쉼표로 구분한 거리 그룹입니다. 그룹을 지정하지 않은 행은 관측 종류가 그룹이 됩니다.</translation>
    </message>
    <message>
      <source>Comma-separated groups of vectors, whose frame is turned against the control's.</source>
      <translation>쉼표로 구분한, 기준점 좌표계에 대해 회전된 벡터의 그룹입니다.</translation>
    </message>
    <message>
      <source>Comma-separated groups of zenith angles.</source>
      <translation>쉼표로 구분한 천정각의 그룹입니다.</translation>
    </message>
    <message>
      <source>Comma-separated ids believed stable; they are tested too. Empty means all.</source>
      <translation>안정하다고 보는 점의 id를 쉼표로 구분합니다. 이 점들도 검정합니다. 비워 두면 모든 점입니다.</translation>
    </message>
    <message>
      <source>Comma-separated ids inside levelling lines that are no turning points.</source>
      <translation>수준 노선 안에서 이기점이 아닌 점의 ID를 쉼표로 구분합니다.</translation>
    </message>
    <message>
      <source>Comma-separated ids of junction points.</source>
      <translation>쉼표로 구분한 결합점의 id입니다.</translation>
    </message>
    <message>
      <source>Comma-separated ids that are fixed, whatever their role.</source>
      <translation>역할과 관계없이 고정할 점 ID(쉼표로 구분).</translation>
    </message>
    <message>
      <source>Comma-separated ids, such as free stations that were set up anew.</source>
      <translation>쉼표로 구분한 id입니다. 예: 새로 설치한 자유 기계점.</translation>
    </message>
    <message>
      <source>Comma-separated ids. Empty means all.</source>
      <translation>쉼표로 구분한 id입니다. 비워 두면 모든 점입니다.</translation>
    </message>
    <message>
      <source>Comma-separated text.</source>
      <translation>쉼표로 구분한 텍스트입니다.</translation>
    </message>
    <message>
      <source>Comma-separated, such as 39.35, 99.</source>
      <translation>39.35, 99처럼 쉼표로 구분합니다.</translation>
    </message>
    <message>
      <source>Compare coordinate lists</source>
      <translation>좌표 목록 비교</translation>
    </message>
    <message>
      <source>Compare datums and methods</source>
      <translation>기준계와 측량 방법 비교</translation>
    </message>
    <message>
      <source>Compare in the datum of the roles</source>
      <translation>역할로 정한 기준계에서 비교</translation>
    </message>
    <message>
      <source>Compared points</source>
      <translation>비교한 측점</translation>
    </message>
    <message>
      <source>Compression</source>
      <translation>압축</translation>
    </message>
    <message>
      <source>Compression, not significant</source>
      <translation>압축, 유의하지 않음</translation>
    </message>
    <message>
      <source>Compute strain</source>
      <translation>변형률 계산</translation>
    </message>
    <message>
      <source>Confidence</source>
      <translation>신뢰수준</translation>
    </message>
    <message>
      <source>Confidence (%)</source>
      <translation>신뢰수준 (%)</translation>
    </message>
    <message>
      <source>Confidence ellipse</source>
      <translation>신뢰타원</translation>
    </message>
    <message>
      <source>Confidence ellipses</source>
      <translation>신뢰타원</translation>
    </message>
    <message>
      <source>Confidence ellipses and tolerances</source>
      <translation>신뢰타원과 허용오차</translation>
    </message>
    <message>
      <source>Constrained: keep the survey's shape</source>
      <translation>부분 최소노름: 측량망의 형상 유지</translation>
    </message>
    <message>
      <source>Control</source>
      <translation>기준점</translation>
    </message>
    <message>
      <source>Control list</source>
      <translation>기준점 목록</translation>
    </message>
    <message>
      <source>Coordinates</source>
      <translation>좌표</translation>
    </message>
    <message>
      <source>Coordinates, sds and standard ellipses.</source>
      <translation>좌표, 표준편차, 표준오차타원입니다.</translation>
    </message>
    <message>
      <source>Copies field files, or layers, into one GeoPackage for the NetAdjust panel, with their settings.</source>
      <translation>현장 파일이나 레이어를 설정과 함께 NetAdjust 패널용 GeoPackage 하나에 복사합니다.</translation>
    </message>
    <message>
      <source>Correct</source>
      <translation>수정</translation>
    </message>
    <message>
      <source>Correlation length of the assumed sd (m)</source>
      <translation>가정 표준편차의 상관거리 (m)</translation>
    </message>
    <message>
      <source>Covariance east, north</source>
      <translation>동·북 공분산</translation>
    </message>
    <message>
      <source>Covariance of the differences</source>
      <translation>좌표차의 공분산</translation>
    </message>
    <message>
      <source>Covariance table</source>
      <translation>공분산 테이블</translation>
    </message>
    <message>
      <source>Covariance table of the control</source>
      <translation>기준점의 공분산 테이블</translation>
    </message>
    <message>
      <source>Critical value</source>
      <translation>임계값</translation>
    </message>
    <message>
      <source>Date</source>
      <translation>날짜</translation>
    </message>
    <message>
      <source>Dates like 03/04/2024</source>
      <translation>03/04/2024 형식의 날짜</translation>
    </message>
    <message>
      <source>Datum</source>
      <translation>기준계</translation>
    </message>
    <message>
      <source>Datum defect</source>
      <translation>기준계 결함 수</translation>
    </message>
    <message>
      <source>Datum point</source>
      <translation>기준계 정의점</translation>
    </message>
    <message>
      <source>Datums</source>
      <translation>기준계 목록</translation>
    </message>
    <message>
      <source>Day first</source>
      <translation>일이 먼저</translation>
    </message>
    <message>
      <source>Default</source>
      <translation>기본값</translation>
    </message>
    <message>
      <source>Degrees (35.0513 or 35-03-04.6)</source>
      <translation>도 (35.0513 또는 35-03-04.6)</translation>
    </message>
    <message>
      <source>Densify and draw ellipses</source>
      <translation>기준점 증설 및 타원 작도</translation>
    </message>
    <message>
      <source>Densify control</source>
      <translation>기준점 증설</translation>
    </message>
    <message>
      <source>Design network</source>
      <translation>망 설계</translation>
    </message>
    <message>
      <source>Dilatation</source>
      <translation>면적 변형률</translation>
    </message>
    <message>
      <source>Direction</source>
      <translation>방향</translation>
    </message>
    <message>
      <source>Direction sd (″; mgon with gon)</source>
      <translation>방향 표준편차 (″; gon이면 mgon)</translation>
    </message>
    <message>
      <source>Direction set</source>
      <translation>방향 관측 세트</translation>
    </message>
    <message>
      <source>Displacement ellipses</source>
      <translation>변위 타원</translation>
    </message>
    <message>
      <source>Displacements</source>
      <translation>변위</translation>
    </message>
    <message>
      <source>Displacements over time</source>
      <translation>시간에 따른 변위</translation>
    </message>
    <message>
      <source>Distance</source>
      <translation>거리</translation>
    </message>
    <message>
      <source>Distance sd (mm)</source>
      <translation>거리의 표준편차 (mm)</translation>
    </message>
    <message>
      <source>Distance sd (ppm, added)</source>
      <translation>거리의 표준편차 (ppm, 가산)</translation>
    </message>
    <message>
      <source>Draw an observation from its station to its target; draw an angle from its backsight through its station to its target.</source>
      <translation>관측선은 기계점에서 시준점으로 그립니다. 각은 후시점에서 기계점을 거쳐 시준점으로 그립니다.</translation>
    </message>
    <message>
      <source>Drawn where the points have no positions. It is not to scale.</source>
      <translation>점에 위치가 없을 때 그립니다. 축척은 없습니다.</translation>
    </message>
    <message>
      <source>Draws the confidence ellipses of any points that have sd_e, sd_n and cov_en.</source>
      <translation>sd_e, sd_n, cov_en이 있는 모든 점의 신뢰타원을 그립니다.</translation>
    </message>
    <message>
      <source>Drop field files and a control list here to start a job, or drop a job to open it.</source>
      <translation>현장 파일과 기준점 목록을 여기에 놓으면 작업이 시작되고, 작업 파일을 놓으면 열립니다.</translation>
    </message>
    <message>
      <source>Each observation needs the date of its survey in the field epoch. Without observations, the points hold coordinates for each epoch.</source>
      <translation>각 관측의 epoch 필드에 측량 날짜가 필요합니다. 관측이 없으면 점이 시기별 좌표를 담습니다.</translation>
    </message>
    <message>
      <source>Each point alone</source>
      <translation>각 점 단독</translation>
    </message>
    <message>
      <source>Earlier epochs</source>
      <translation>이전 시기</translation>
    </message>
    <message>
      <source>Earth radius (m)</source>
      <translation>지구 반지름 (m)</translation>
    </message>
    <message>
      <source>East</source>
      <translation>동</translation>
    </message>
    <message>
      <source>Edit…</source>
      <translation>편집…</translation>
    </message>
    <message>
      <source>Ellipse scaling</source>
      <translation>타원 계수</translation>
    </message>
    <message>
      <source>Ellipses and arrows: × {0}, so 1 mm on paper is {1} mm</source>
      <translation>타원과 화살표: × {0}, 도면의 1 mm는 {1} mm</translation>
    </message>
    <message>
      <source>Ellipsoid</source>
      <translation>타원체</translation>
    </message>
    <message>
      <source>Else a long table shows its worst rows.</source>
      <translation>그렇지 않으면 긴 표는 가장 나쁜 행만 보여 줍니다.</translation>
    </message>
    <message>
      <source>Epoch</source>
      <translation>관측 시기</translation>
    </message>
    <message>
      <source>Estimate variance components</source>
      <translation>분산성분 추정</translation>
    </message>
    <message>
      <source>Estimated error</source>
      <translation>추정 오차</translation>
    </message>
    <message>
      <source>Every point with its verdict.</source>
      <translation>모든 점과 그 판정 결과입니다.</translation>
    </message>
    <message>
      <source>Export coordinates</source>
      <translation>좌표 내보내기</translation>
    </message>
    <message>
      <source>Export to Gama XML</source>
      <translation>Gama XML로 내보내기</translation>
    </message>
    <message>
      <source>Extension</source>
      <translation>인장</translation>
    </message>
    <message>
      <source>Extension, not significant</source>
      <translation>인장, 유의하지 않음</translation>
    </message>
    <message>
      <source>Field files</source>
      <translation>현장 파일</translation>
    </message>
    <message>
      <source>File</source>
      <translation>파일</translation>
    </message>
    <message>
      <source>Findings</source>
      <translation>판정과 경고</translation>
    </message>
    <message>
      <source>Finds the points that move in a series of surveys: since when, how fast, and whether ever faster.</source>
      <translation>일련의 측량에서 움직이는 점을 찾고, 언제부터 얼마나 빠르게 움직이며 가속하는지 알려 줍니다.</translation>
    </message>
    <message>
      <source>Finds the points that moved between two surveys of one network.</source>
      <translation>같은 망을 두 번 측량한 사이에 움직인 점을 찾습니다.</translation>
    </message>
    <message>
      <source>First list</source>
      <translation>첫째 목록</translation>
    </message>
    <message>
      <source>First survey</source>
      <translation>1차 측량</translation>
    </message>
    <message>
      <source>Fisher</source>
      <translation>피셔 (F)</translation>
    </message>
    <message>
      <source>Fisher allows for a variance factor that rests on little redundancy.</source>
      <translation>피셔 방식은 자유도가 작아 분산계수가 불확실한 점을 반영합니다.</translation>
    </message>
    <message>
      <source>Fit the lists first</source>
      <translation>목록을 먼저 변환하여 맞춤</translation>
    </message>
    <message>
      <source>Fixed</source>
      <translation>고정점</translation>
    </message>
    <message>
      <source>Fixed: keep the published coordinates</source>
      <translation>고정: 고시 좌표 유지</translation>
    </message>
    <message>
      <source>Flag only</source>
      <translation>표시만</translation>
    </message>
    <message>
      <source>For each coordinate that has no sd of its own. Usually in metres.</source>
      <translation>자체 표준편차가 없는 좌표에 적용합니다. 보통 미터 단위입니다.</translation>
    </message>
    <message>
      <source>For observations whose sd is empty, in arc seconds, or in mgon with gon. If not set: {0}.</source>
      <translation>sd가 비어 있는 관측값에 적용합니다. 초 단위이며, gon을 쓸 때는 mgon입니다. 설정하지 않으면: {0}.</translation>
    </message>
    <message>
      <source>For observations whose sd is empty.</source>
      <translation>sd가 비어 있는 관측값에 적용합니다.</translation>
    </message>
    <message>
      <source>For one point and one direction: the id of the point that is held.</source>
      <translation>1점 1방향 고정에서 고정할 점의 id입니다.</translation>
    </message>
    <message>
      <source>For one point and one direction: the id of the point that the direction leads to.</source>
      <translation>1점 1방향 고정에서 방향이 향하는 점의 id입니다.</translation>
    </message>
    <message>
      <source>For points that have no CRS of their own. None is fine on the plane.</source>
      <translation>자체 좌표계가 없는 측점에 적용합니다. 평면에서는 없어도 됩니다.</translation>
    </message>
    <message>
      <source>For the report and the plan sheet.</source>
      <translation>보고서와 도면에 쓰입니다.</translation>
    </message>
    <message>
      <source>Format</source>
      <translation>형식</translation>
    </message>
    <message>
      <source>Free network</source>
      <translation>자유망</translation>
    </message>
    <message>
      <source>From an adjustment, for relative ellipses.</source>
      <translation>상대오차타원에 쓸 망 조정 결과입니다.</translation>
    </message>
    <message>
      <source>Further confidence levels to draw (%)</source>
      <translation>추가로 그릴 신뢰수준 (%)</translation>
    </message>
    <message>
      <source>Further files</source>
      <translation>추가 파일</translation>
    </message>
    <message>
      <source>GNSS vector</source>
      <translation>GNSS 기선벡터</translation>
    </message>
    <message>
      <source>Gama XML file</source>
      <translation>Gama XML 파일</translation>
    </message>
    <message>
      <source>GeoPackage</source>
      <translation>GeoPackage</translation>
    </message>
    <message>
      <source>Geoid height</source>
      <translation>지오이드고</translation>
    </message>
    <message>
      <source>Geoid model</source>
      <translation>지오이드 모델</translation>
    </message>
    <message>
      <source>Given only a control list and an existing job, it puts that list into the job.</source>
      <translation>기준점 목록과 기존 작업만 주면 그 목록을 작업에 넣습니다.</translation>
    </message>
    <message>
      <source>Gives the extension, compression and shear between two surveys, in the triangles of their common points.</source>
      <translation>두 측량의 공통점이 이루는 삼각형에서 인장, 압축, 전단을 구합니다.</translation>
    </message>
    <message>
      <source>Global test passed (1 or 0)</source>
      <translation>전체 검정 통과 (1 또는 0)</translation>
    </message>
    <message>
      <source>Gon</source>
      <translation>gon</translation>
    </message>
    <message>
      <source>Greater principal strain</source>
      <translation>최대 주변형률</translation>
    </message>
    <message>
      <source>Grid distance</source>
      <translation>평면거리</translation>
    </message>
    <message>
      <source>Group</source>
      <translation>그룹</translation>
    </message>
    <message>
      <source>Groups with an unknown additive constant</source>
      <translation>가산상수를 추정할 그룹</translation>
    </message>
    <message>
      <source>Groups with an unknown refraction</source>
      <translation>굴절계수가 미지인 그룹</translation>
    </message>
    <message>
      <source>Groups with an unknown scale</source>
      <translation>축척을 추정할 그룹</translation>
    </message>
    <message>
      <source>Groups with unknown rotations</source>
      <translation>회전이 미지인 그룹</translation>
    </message>
    <message>
      <source>Height</source>
      <translation>높이</translation>
    </message>
    <message>
      <source>Height confidence interval</source>
      <translation>높이의 신뢰구간</translation>
    </message>
    <message>
      <source>Height difference</source>
      <translation>고저차</translation>
    </message>
    <message>
      <source>Height reduction</source>
      <translation>표고 보정량</translation>
    </message>
    <message>
      <source>Height shift by an undetected error</source>
      <translation>미검출 오차에 의한 높이 변화</translation>
    </message>
    <message>
      <source>Held direction towards</source>
      <translation>고정 방향의 목표점</translation>
    </message>
    <message>
      <source>Held point</source>
      <translation>고정할 점</translation>
    </message>
    <message>
      <source>Helmert</source>
      <translation>헬머트</translation>
    </message>
    <message>
      <source>Helmert (shift, rotation and scale)</source>
      <translation>헬머트 (이동, 회전, 축척)</translation>
    </message>
    <message>
      <source>Help</source>
      <translation>도움말</translation>
    </message>
    <message>
      <source>Holds the fixed points instead of searching for stable ones. If one of them moved, the result misleads.</source>
      <translation>안정점을 찾는 대신 고정점을 고정합니다. 고정점이 움직였다면 잘못된 결과가 나옵니다.</translation>
    </message>
    <message>
      <source>How far from a point the end of a line without ids may lie.</source>
      <translation>id가 없는 선의 끝점이 측점에서 떨어져 있어도 되는 거리입니다.</translation>
    </message>
    <message>
      <source>How the moved points are singled out.</source>
      <translation>움직인 점을 가려내는 방법입니다.</translation>
    </message>
    <message>
      <source>How the survey is put on the stable control. The report compares them all.</source>
      <translation>측량망을 안정 기준점에 결합하는 방법입니다. 보고서에서 모든 방법을 비교합니다.</translation>
    </message>
    <message>
      <source>Id field</source>
      <translation>id 필드</translation>
    </message>
    <message>
      <source>If not set, the target is centred as well as the instrument.</source>
      <translation>설정하지 않으면 시준점의 구심 정밀도는 기계와 같습니다.</translation>
    </message>
    <message>
      <source>Import</source>
      <translation>가져오기</translation>
    </message>
    <message>
      <source>Import and export</source>
      <translation>가져오기와 내보내기</translation>
    </message>
    <message>
      <source>Import network</source>
      <translation>망 가져오기</translation>
    </message>
    <message>
      <source>Import, adjust and test</source>
      <translation>가져오기, 조정 및 검정</translation>
    </message>
    <message>
      <source>In landscape.</source>
      <translation>가로 방향입니다.</translation>
    </message>
    <message>
      <source>In order of benefit, ready to append to the plan.</source>
      <translation>효과가 큰 순서이며, 계획에 바로 추가할 수 있습니다.</translation>
    </message>
    <message>
      <source>In place of field files.</source>
      <translation>현장 파일 대신 씁니다.</translation>
    </message>
    <message>
      <source>In the layer format.</source>
      <translation>NetAdjust 레이어 형식입니다.</translation>
    </message>
    <message>
      <source>Input</source>
      <translation>입력</translation>
    </message>
    <message>
      <source>Instrument</source>
      <translation>장비</translation>
    </message>
    <message>
      <source>Instrument height</source>
      <translation>기계고</translation>
    </message>
    <message>
      <source>Instruments</source>
      <translation>장비 목록</translation>
    </message>
    <message>
      <source>International feet</source>
      <translation>국제 피트</translation>
    </message>
    <message>
      <source>Job</source>
      <translation>작업</translation>
    </message>
    <message>
      <source>Job panel</source>
      <translation>작업 패널</translation>
    </message>
    <message>
      <source>Join</source>
      <translation>합치기</translation>
    </message>
    <message>
      <source>Joins a new survey to existing control, after testing that control.</source>
      <translation>기존 기준점을 검정한 뒤 새 측량을 결합합니다.</translation>
    </message>
    <message>
      <source>Keep distances between fixed points</source>
      <translation>고정점 사이의 거리 유지</translation>
    </message>
    <message>
      <source>Kind</source>
      <translation>종류</translation>
    </message>
    <message>
      <source>Kind field</source>
      <translation>종류 필드</translation>
    </message>
    <message>
      <source>Kinds or group names, such as: angles | distances | all</source>
      <translation>관측 종류 또는 그룹 이름입니다. 예: angles | distances | all</translation>
    </message>
    <message>
      <source>Large residual (|w| &gt; 2.5)</source>
      <translation>큰 잔차 (|w| &gt; 2.5)</translation>
    </message>
    <message>
      <source>Layers</source>
      <translation>레이어</translation>
    </message>
    <message>
      <source>Lays out results for printing: the map, a legend with the confidence, both scales, north and a title block.</source>
      <translation>지도, 신뢰수준을 밝힌 범례, 두 축척, 방위표, 표제란으로 인쇄용 도면을 만듭니다.</translation>
    </message>
    <message>
      <source>Leave the sd empty, or give a positive one.</source>
      <translation>표준편차는 비워 두거나 양수로 입력하십시오.</translation>
    </message>
    <message>
      <source>Length</source>
      <translation>길이</translation>
    </message>
    <message>
      <source>Length unit</source>
      <translation>길이 단위</translation>
    </message>
    <message>
      <source>Lesser principal strain</source>
      <translation>최소 주변형률</translation>
    </message>
    <message>
      <source>Level reached</source>
      <translation>도달한 기준</translation>
    </message>
    <message>
      <source>Levelling sd (mm per root km)</source>
      <translation>수준측량 표준편차 (mm/√km)</translation>
    </message>
    <message>
      <source>Limit</source>
      <translation>허용오차</translation>
    </message>
    <message>
      <source>Limit (mm)</source>
      <translation>허용오차 (mm)</translation>
    </message>
    <message>
      <source>Limit (ppm)</source>
      <translation>허용오차 (ppm)</translation>
    </message>
    <message>
      <source>Limit as a ratio (1:N)</source>
      <translation>비율로 나타낸 허용치 (1:N)</translation>
    </message>
    <message>
      <source>Lines</source>
      <translation>측선</translation>
    </message>
    <message>
      <source>Lines are judged by their relative ellipses, points by their own.</source>
      <translation>측선은 상대오차타원으로, 점은 자신의 오차타원으로 판정합니다.</translation>
    </message>
    <message>
      <source>Lines or a table with kind, station and target. Without them, the plan is every sight within range.</source>
      <translation>kind, station, target이 있는 선 또는 표입니다. 없으면 범위 안의 모든 시준이 계획이 됩니다.</translation>
    </message>
    <message>
      <source>List everything in the report</source>
      <translation>보고서에 모두 나열</translation>
    </message>
    <message>
      <source>Local (site grid with curvature)</source>
      <translation>국지 (곡률을 고려한 현장 좌표계)</translation>
    </message>
    <message>
      <source>Magnification</source>
      <translation>배율</translation>
    </message>
    <message>
      <source>Magnification of all ellipses and arrows on the map</source>
      <translation>지도에 있는 모든 타원과 화살표의 배율</translation>
    </message>
    <message>
      <source>Magnification on the map (×)</source>
      <translation>지도상 확대율 (×)</translation>
    </message>
    <message>
      <source>Magnified on the map, with true sizes in the fields.</source>
      <translation>지도에서는 확대되며, 필드에는 실제 크기가 저장됩니다.</translation>
    </message>
    <message>
      <source>Main</source>
      <translation>기본</translation>
    </message>
    <message>
      <source>Makes an empty GeoPackage with a point and an observation layer, with forms and drop-down lists.</source>
      <translation>입력 양식과 드롭다운 목록을 갖춘 측점·관측 레이어의 빈 GeoPackage를 만듭니다.</translation>
    </message>
    <message>
      <source>Makes every pair of points within this range a candidate. 0 makes none.</source>
      <translation>이 거리 안의 모든 점 쌍을 후보로 삼습니다. 0이면 후보를 만들지 않습니다.</translation>
    </message>
    <message>
      <source>Makes the error between control points grow with their distance. 0 makes them independent.</source>
      <translation>기준점 사이의 오차가 거리에 따라 커지게 합니다. 0이면 서로 독립입니다.</translation>
    </message>
    <message>
      <source>Map: 1 : {0}</source>
      <translation>지도: 1 : {0}</translation>
    </message>
    <message>
      <source>Marks booked under two names</source>
      <translation>두 이름으로 기록된 점</translation>
    </message>
    <message>
      <source>Marks them and solves the rest, instead of stopping.</source>
      <translation>중단하지 않고 해당 점을 표시한 뒤 나머지를 계산합니다.</translation>
    </message>
    <message>
      <source>Mean height error</source>
      <translation>평균 높이오차</translation>
    </message>
    <message>
      <source>Mean position error</source>
      <translation>평균 위치오차</translation>
    </message>
    <message>
      <source>Meridian convergence</source>
      <translation>자오선 수차</translation>
    </message>
    <message>
      <source>Method</source>
      <translation>방법</translation>
    </message>
    <message>
      <source>Metres</source>
      <translation>미터</translation>
    </message>
    <message>
      <source>Minimal detectable bias</source>
      <translation>최소 검출 가능 오차</translation>
    </message>
    <message>
      <source>Models</source>
      <translation>모델</translation>
    </message>
    <message>
      <source>Monitor and raise an alarm</source>
      <translation>모니터링 후 경보</translation>
    </message>
    <message>
      <source>Monitor many epochs</source>
      <translation>다시기 모니터링</translation>
    </message>
    <message>
      <source>Monitored points</source>
      <translation>모니터링 점</translation>
    </message>
    <message>
      <source>Month first</source>
      <translation>월이 먼저</translation>
    </message>
    <message>
      <source>More</source>
      <translation>더 보기</translation>
    </message>
    <message>
      <source>Moved</source>
      <translation>움직임</translation>
    </message>
    <message>
      <source>Moved far, drawn at true size</source>
      <translation>크게 움직임 (실제 크기로 표시)</translation>
    </message>
    <message>
      <source>Moved in one step</source>
      <translation>한 번에 이동</translation>
    </message>
    <message>
      <source>Moved points</source>
      <translation>움직인 점</translation>
    </message>
    <message>
      <source>Movement and control</source>
      <translation>변위와 기준점</translation>
    </message>
    <message>
      <source>Moving irregularly</source>
      <translation>불규칙하게 이동</translation>
    </message>
    <message>
      <source>Moving steadily</source>
      <translation>일정하게 이동</translation>
    </message>
    <message>
      <source>Name</source>
      <translation>이름</translation>
    </message>
    <message>
      <source>Name of the layout</source>
      <translation>조판 이름</translation>
    </message>
    <message>
      <source>Neighbouring vertices get a check line with their relative covariance, for a tolerance test.</source>
      <translation>이웃한 꼭짓점 사이에 허용오차 검사용 점검선과 상대 공분산을 만듭니다.</translation>
    </message>
    <message>
      <source>NetAdjust needs these Python packages: {0}. Install them, then restart QGIS: {1}</source>
      <translation>NetAdjust에는 다음 Python 패키지가 필요합니다: {0}. 설치한 뒤 QGIS를 다시 시작하십시오: {1}</translation>
    </message>
    <message>
      <source>Never keep as control</source>
      <translation>기준점에서 항상 제외</translation>
    </message>
    <message>
      <source>New</source>
      <translation>신점</translation>
    </message>
    <message>
      <source>New job</source>
      <translation>새 작업</translation>
    </message>
    <message>
      <source>New job from field files…</source>
      <translation>현장 파일로 새 작업…</translation>
    </message>
    <message>
      <source>New job from layers…</source>
      <translation>레이어로 새 작업…</translation>
    </message>
    <message>
      <source>New network</source>
      <translation>새 망</translation>
    </message>
    <message>
      <source>New observations</source>
      <translation>새 관측값</translation>
    </message>
    <message>
      <source>No movement found</source>
      <translation>변위 없음</translation>
    </message>
    <message>
      <source>No strain found</source>
      <translation>변형 없음</translation>
    </message>
    <message>
      <source>None</source>
      <translation>없음</translation>
    </message>
    <message>
      <source>North</source>
      <translation>북</translation>
    </message>
    <message>
      <source>Not compared</source>
      <translation>비교하지 않음</translation>
    </message>
    <message>
      <source>Note</source>
      <translation>비고</translation>
    </message>
    <message>
      <source>Number of epochs</source>
      <translation>관측 시기 수</translation>
    </message>
    <message>
      <source>Number of moved points</source>
      <translation>움직인 점의 수</translation>
    </message>
    <message>
      <source>Number of outliers</source>
      <translation>이상값의 수</translation>
    </message>
    <message>
      <source>Number of points at the alarm level in their last epoch</source>
      <translation>마지막 시기에 경보 기준에 이른 점의 수</translation>
    </message>
    <message>
      <source>Number of points that reached only the warning level</source>
      <translation>주의 기준에만 이른 점의 수</translation>
    </message>
    <message>
      <source>Number of points that reached the alarm level</source>
      <translation>경보 기준에 이른 점의 수</translation>
    </message>
    <message>
      <source>Number of proposals</source>
      <translation>제안의 수</translation>
    </message>
    <message>
      <source>Number of strained triangles</source>
      <translation>변형된 삼각형의 수</translation>
    </message>
    <message>
      <source>Number of triangles</source>
      <translation>삼각형의 수</translation>
    </message>
    <message>
      <source>Number of unstable control points</source>
      <translation>불안정 기준점의 수</translation>
    </message>
    <message>
      <source>Number of unsupported records</source>
      <translation>지원하지 않는 레코드의 수</translation>
    </message>
    <message>
      <source>Number over the limit</source>
      <translation>허용오차 초과 수</translation>
    </message>
    <message>
      <source>Number over the limit with the proposals</source>
      <translation>제안 반영 후 허용오차 초과 수</translation>
    </message>
    <message>
      <source>Numbered benchmarks</source>
      <translation>번호로 된 수준점</translation>
    </message>
    <message>
      <source>Observations</source>
      <translation>관측값</translation>
    </message>
    <message>
      <source>Observations need kind, station, target and value; an angle also a backsight. An empty sd comes from the instrument, under Advanced.</source>
      <translation>관측값에는 kind, station, target, value가 필요하고, 각에는 backsight도 필요합니다. sd가 비어 있으면 고급 파라미터의 기기 정밀도를 씁니다.</translation>
    </message>
    <message>
      <source>Observations that could be added. A line without a kind is a distance.</source>
      <translation>추가할 수 있는 관측입니다. 종류가 없는 선은 거리로 봅니다.</translation>
    </message>
    <message>
      <source>Observed</source>
      <translation>관측값</translation>
    </message>
    <message>
      <source>Obstacles</source>
      <translation>장애물</translation>
    </message>
    <message>
      <source>Of a point's displacement in space since its first epoch. 0 sets none.</source>
      <translation>첫 시기 이후 점의 공간 변위에 대한 기준입니다. 0이면 설정하지 않습니다.</translation>
    </message>
    <message>
      <source>Of all the surveys, with the field epoch.</source>
      <translation>epoch 필드가 있는 모든 측량의 관측입니다.</translation>
    </message>
    <message>
      <source>Of any formats. A list of some of the points is taken as control.</source>
      <translation>형식은 무관합니다. 일부 점만 담은 목록은 기준점으로 봅니다.</translation>
    </message>
    <message>
      <source>Of any formats. Together they make one job.</source>
      <translation>형식은 무관합니다. 모두 합쳐 하나의 작업이 됩니다.</translation>
    </message>
    <message>
      <source>Of measured lengths, heights and their sds. Metres where the CRS is geographic or missing.</source>
      <translation>측정한 길이, 높이와 그 표준편차의 단위입니다. 좌표계가 경위도이거나 없으면 미터입니다.</translation>
    </message>
    <message>
      <source>Of the ellipses and of the tests of the whole network.</source>
      <translation>타원과 망 전체 검정의 신뢰수준입니다.</translation>
    </message>
    <message>
      <source>Of the local surface.</source>
      <translation>국지 기준면의 반지름입니다.</translation>
    </message>
    <message>
      <source>Old observations</source>
      <translation>기존 관측값</translation>
    </message>
    <message>
      <source>One GeoPackage for all layers</source>
      <translation>모든 레이어를 담을 GeoPackage</translation>
    </message>
    <message>
      <source>One coordinate held</source>
      <translation>한 좌표만 고정</translation>
    </message>
    <message>
      <source>One for each pair of points, at the middle of its line.</source>
      <translation>점 쌍마다 하나씩, 측선의 중앙에 그립니다.</translation>
    </message>
    <message>
      <source>One point and one direction</source>
      <translation>1점 1방향 고정</translation>
    </message>
    <message>
      <source>One row for each variant.</source>
      <translation>조합마다 한 행입니다.</translation>
    </message>
    <message>
      <source>One self-contained HTML file.</source>
      <translation>단독으로 열 수 있는 HTML 파일 하나입니다.</translation>
    </message>
    <message>
      <source>Only needed if it is recognised wrongly.</source>
      <translation>잘못 인식될 때만 필요합니다.</translation>
    </message>
    <message>
      <source>Only needed if its name is unusual.</source>
      <translation>필드 이름이 일반적이지 않을 때만 필요합니다.</translation>
    </message>
    <message>
      <source>Onset</source>
      <translation>시작 시기</translation>
    </message>
    <message>
      <source>Open a job…</source>
      <translation>작업 열기…</translation>
    </message>
    <message>
      <source>Open example</source>
      <translation>예제 열기</translation>
    </message>
    <message>
      <source>Or all sights up to (m)</source>
      <translation>또는 이 거리 이내의 모든 시준선 (m)</translation>
    </message>
    <message>
      <source>Other</source>
      <translation>기타</translation>
    </message>
    <message>
      <source>Outlier</source>
      <translation>이상값</translation>
    </message>
    <message>
      <source>Outlier test</source>
      <translation>이상값 검정</translation>
    </message>
    <message>
      <source>Outlier test level (%)</source>
      <translation>이상값 검정 유의수준 (%)</translation>
    </message>
    <message>
      <source>Outliers</source>
      <translation>이상값 처리</translation>
    </message>
    <message>
      <source>Over the limit</source>
      <translation>허용오차 초과</translation>
    </message>
    <message>
      <source>Own limit, or none</source>
      <translation>직접 입력 또는 없음</translation>
    </message>
    <message>
      <source>PDF file</source>
      <translation>PDF 파일</translation>
    </message>
    <message>
      <source>Packed DDD.MMSS</source>
      <translation>도분초 연속 표기 DDD.MMSS</translation>
    </message>
    <message>
      <source>Paper</source>
      <translation>용지</translation>
    </message>
    <message>
      <source>Part the variants with a vertical bar.</source>
      <translation>조합은 세로 막대(|)로 구분합니다.</translation>
    </message>
    <message>
      <source>Pick on the map</source>
      <translation>지도에서 선택</translation>
    </message>
    <message>
      <source>Plan sheet</source>
      <translation>도면</translation>
    </message>
    <message>
      <source>Plane</source>
      <translation>평면</translation>
    </message>
    <message>
      <source>Planned observations</source>
      <translation>계획 관측</translation>
    </message>
    <message>
      <source>Planning</source>
      <translation>계획</translation>
    </message>
    <message>
      <source>Point</source>
      <translation>측점</translation>
    </message>
    <message>
      <source>Point tests, a posteriori variance</source>
      <translation>점별 검정, 사후 분산</translation>
    </message>
    <message>
      <source>Point tests, a priori variance</source>
      <translation>점별 검정, 사전 분산</translation>
    </message>
    <message>
      <source>Point {0} has no given coordinates. Type them here, or add a control list.</source>
      <translation>점 {0}에는 주어진 좌표가 없습니다. 여기에 입력하거나 기준점 목록을 추가하세요.</translation>
    </message>
    <message>
      <source>Points</source>
      <translation>측점</translation>
    </message>
    <message>
      <source>Points need an id, and control points their coordinates and the role fixed. Missing coordinates are computed.</source>
      <translation>측점에는 id가 필요하고, 기준점에는 좌표와 fixed 역할이 필요합니다. 없는 좌표는 계산됩니다.</translation>
    </message>
    <message>
      <source>Points not to compare</source>
      <translation>비교하지 않을 점</translation>
    </message>
    <message>
      <source>Points of the covariance table</source>
      <translation>공분산 테이블에 넣을 점</translation>
    </message>
    <message>
      <source>Points to hold</source>
      <translation>고정할 점</translation>
    </message>
    <message>
      <source>Points to judge by</source>
      <translation>평가에 쓸 점</translation>
    </message>
    <message>
      <source>Points with id, coordinates and, if known, sd_e, sd_n and sd_h. The role fixed means error-free.</source>
      <translation>id, 좌표 및 (알고 있다면) sd_e, sd_n, sd_h를 가진 점입니다. fixed 역할은 오차가 없다는 뜻입니다.</translation>
    </message>
    <message>
      <source>Polygons that the sights within range may not cross.</source>
      <translation>시준선이 지날 수 없는 폴리곤입니다.</translation>
    </message>
    <message>
      <source>Pope's tau</source>
      <translation>Pope의 tau</translation>
    </message>
    <message>
      <source>Precision 1:N</source>
      <translation>정밀도 1:N</translation>
    </message>
    <message>
      <source>Precision to draw and test</source>
      <translation>그리고 검사할 정밀도</translation>
    </message>
    <message>
      <source>Predicts the precision and reliability of a planned network from its drawn geometry and the instrument.</source>
      <translation>그려 놓은 망의 형상과 기기 정밀도로 계획망의 정밀도와 신뢰도를 예측합니다.</translation>
    </message>
    <message>
      <source>Principal strains, dilatation and shear in ppm, with their test.</source>
      <translation>ppm 단위의 주변형률, 면적 변형률, 전단 변형률과 그 검정입니다.</translation>
    </message>
    <message>
      <source>Project height (length unit)</source>
      <translation>사업 기준 높이 (길이 단위)</translation>
    </message>
    <message>
      <source>Proposed observations</source>
      <translation>제안된 관측</translation>
    </message>
    <message>
      <source>Proposed, numbered by benefit</source>
      <translation>제안 (효과 순 번호)</translation>
    </message>
    <message>
      <source>Published control</source>
      <translation>고시된 기준점</translation>
    </message>
    <message>
      <source>QGIS cannot open {0}. Check the file.</source>
      <translation>QGIS가 {0}을(를) 열 수 없습니다. 파일을 확인하세요.</translation>
    </message>
    <message>
      <source>RMS semi-major axis</source>
      <translation>장반경의 RMS</translation>
    </message>
    <message>
      <source>RMS semi-minor axis</source>
      <translation>단반경의 RMS</translation>
    </message>
    <message>
      <source>RMSE of the check lines</source>
      <translation>검사선의 RMSE</translation>
    </message>
    <message>
      <source>Ranking</source>
      <translation>순위</translation>
    </message>
    <message>
      <source>Read the report's first lines before using the coordinates: they say whether the survey passed its tests.</source>
      <translation>좌표를 쓰기 전에 보고서의 첫머리를 읽으십시오. 측량이 검정을 통과했는지 적혀 있습니다.</translation>
    </message>
    <message>
      <source>Reads the files of total stations, digital levels and GNSS software, Gama XML, STAR*NET jobs, and tables into a point and an observation layer.</source>
      <translation>토털 스테이션, 디지털 레벨, GNSS 소프트웨어의 파일과 Gama XML, STAR*NET 작업, 표를 점 레이어와 관측 레이어로 읽습니다.</translation>
    </message>
    <message>
      <source>Recognise</source>
      <translation>자동 인식</translation>
    </message>
    <message>
      <source>Redo</source>
      <translation>다시 실행</translation>
    </message>
    <message>
      <source>Redundancy</source>
      <translation>잉여도</translation>
    </message>
    <message>
      <source>Redundancy (degrees of freedom)</source>
      <translation>잉여 관측 수 (자유도)</translation>
    </message>
    <message>
      <source>Reference points</source>
      <translation>참조점</translation>
    </message>
    <message>
      <source>Refraction coefficient</source>
      <translation>굴절계수</translation>
    </message>
    <message>
      <source>Refraction coefficient (k)</source>
      <translation>굴절계수 (k)</translation>
    </message>
    <message>
      <source>Reject one at a time</source>
      <translation>하나씩 제거</translation>
    </message>
    <message>
      <source>Rejected</source>
      <translation>제거됨</translation>
    </message>
    <message>
      <source>Relative ellipse</source>
      <translation>상대오차타원</translation>
    </message>
    <message>
      <source>Relative ellipses</source>
      <translation>상대오차타원</translation>
    </message>
    <message>
      <source>Relative to the control</source>
      <translation>기준점에 대한 상대값</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>보고서</translation>
    </message>
    <message>
      <source>Rescales the sds of each group until they suit its residuals.</source>
      <translation>각 그룹의 표준편차를 그 잔차에 맞을 때까지 다시 정합니다.</translation>
    </message>
    <message>
      <source>Residual</source>
      <translation>잔차</translation>
    </message>
    <message>
      <source>Residuals and the tests of each observation.</source>
      <translation>각 관측값의 잔차와 검정 결과입니다.</translation>
    </message>
    <message>
      <source>Results</source>
      <translation>결과</translation>
    </message>
    <message>
      <source>Results (stale)</source>
      <translation>결과 (입력과 다름)</translation>
    </message>
    <message>
      <source>Review</source>
      <translation>검토</translation>
    </message>
    <message>
      <source>Reweight robustly</source>
      <translation>로버스트 재가중</translation>
    </message>
    <message>
      <source>Rigorous: with the old observations</source>
      <translation>엄밀: 기존 관측값과 함께 조정</translation>
    </message>
    <message>
      <source>Risen</source>
      <translation>융기</translation>
    </message>
    <message>
      <source>Robust similarity transformation</source>
      <translation>로버스트 상사변환</translation>
    </message>
    <message>
      <source>Role</source>
      <translation>역할</translation>
    </message>
    <message>
      <source>Role field</source>
      <translation>역할 필드</translation>
    </message>
    <message>
      <source>Role of the height</source>
      <translation>높이의 역할</translation>
    </message>
    <message>
      <source>Row</source>
      <translation>행</translation>
    </message>
    <message>
      <source>STAR*NET: angles are from-at-to</source>
      <translation>STAR*NET: 각의 순서가 후시-기계-전시</translation>
    </message>
    <message>
      <source>STAR*NET: east before north</source>
      <translation>STAR*NET: 동 좌표가 북 좌표보다 먼저</translation>
    </message>
    <message>
      <source>STAR*NET: horizontal distance and elevation difference</source>
      <translation>STAR*NET: 수평거리와 고저차</translation>
    </message>
    <message>
      <source>STAR*NET: levelling by turns</source>
      <translation>STAR*NET: 기계 설치 횟수로 수준측량 가중</translation>
    </message>
    <message>
      <source>Save as</source>
      <translation>다른 이름으로 저장</translation>
    </message>
    <message>
      <source>Saved {0}.</source>
      <translation>{0}을(를) 저장했습니다.</translation>
    </message>
    <message>
      <source>Saves the coordinates.</source>
      <translation>좌표를 저장합니다.</translation>
    </message>
    <message>
      <source>Saves the plan sheet.</source>
      <translation>도면을 저장합니다.</translation>
    </message>
    <message>
      <source>Scale against the control or the first survey (ppm)</source>
      <translation>기준점 또는 첫 측량에 대한 축척 (ppm)</translation>
    </message>
    <message>
      <source>Scale factor</source>
      <translation>축척계수</translation>
    </message>
    <message>
      <source>Scale of ellipses and arrows</source>
      <translation>타원과 화살표의 축척</translation>
    </message>
    <message>
      <source>Scale precisions by</source>
      <translation>정밀도에 적용할 분산계수</translation>
    </message>
    <message>
      <source>Schematic of the levelling</source>
      <translation>수준망 약도</translation>
    </message>
    <message>
      <source>Schematic, not to scale</source>
      <translation>약도, 축척 없음</translation>
    </message>
    <message>
      <source>Sd</source>
      <translation>표준편차</translation>
    </message>
    <message>
      <source>Sd east</source>
      <translation>동 표준편차</translation>
    </message>
    <message>
      <source>Sd field</source>
      <translation>표준편차 필드</translation>
    </message>
    <message>
      <source>Sd height</source>
      <translation>높이 표준편차</translation>
    </message>
    <message>
      <source>Sd north</source>
      <translation>북 표준편차</translation>
    </message>
    <message>
      <source>Sd of instrument and target heights (mm)</source>
      <translation>기계고와 시준고의 표준편차 (mm)</translation>
    </message>
    <message>
      <source>Sd of the east difference</source>
      <translation>동 좌표차의 표준편차</translation>
    </message>
    <message>
      <source>Sd of the height difference</source>
      <translation>고저차의 표준편차</translation>
    </message>
    <message>
      <source>Sd of the north difference</source>
      <translation>북 좌표차의 표준편차</translation>
    </message>
    <message>
      <source>Sd used</source>
      <translation>적용된 표준편차</translation>
    </message>
    <message>
      <source>Second list</source>
      <translation>둘째 목록</translation>
    </message>
    <message>
      <source>Second survey</source>
      <translation>2차 측량</translation>
    </message>
    <message>
      <source>Semi-major axis</source>
      <translation>장반경</translation>
    </message>
    <message>
      <source>Semi-minor axis</source>
      <translation>단반경</translation>
    </message>
    <message>
      <source>Set</source>
      <translation>적용</translation>
    </message>
    <message>
      <source>Set undeterminable points aside</source>
      <translation>결정할 수 없는 점 제외</translation>
    </message>
    <message>
      <source>Settings</source>
      <translation>설정</translation>
    </message>
    <message>
      <source>Shear</source>
      <translation>전단 변형률</translation>
    </message>
    <message>
      <source>Shift</source>
      <translation>이동</translation>
    </message>
    <message>
      <source>Shift and rotation</source>
      <translation>이동과 회전</translation>
    </message>
    <message>
      <source>Shift by an undetected error</source>
      <translation>미검출 오차에 의한 위치 변화</translation>
    </message>
    <message>
      <source>Shift east</source>
      <translation>동 방향 변화</translation>
    </message>
    <message>
      <source>Shift in height</source>
      <translation>높이 변화</translation>
    </message>
    <message>
      <source>Shift north</source>
      <translation>북 방향 변화</translation>
    </message>
    <message>
      <source>Sideshot</source>
      <translation>방사 관측</translation>
    </message>
    <message>
      <source>Site grid</source>
      <translation>현장 좌표계</translation>
    </message>
    <message>
      <source>Sixteen points</source>
      <translation>16점 망</translation>
    </message>
    <message>
      <source>Smallest angle of a triangle (°)</source>
      <translation>삼각형의 최소 내각 (°)</translation>
    </message>
    <message>
      <source>Smallest detectable movement</source>
      <translation>최소 검출 가능 변위</translation>
    </message>
    <message>
      <source>Snapping tolerance (m)</source>
      <translation>스냅 허용 거리 (m)</translation>
    </message>
    <message>
      <source>Stable control</source>
      <translation>안정 기준점</translation>
    </message>
    <message>
      <source>Stale: the input has changed since this adjustment.</source>
      <translation>이 조정 이후 입력이 바뀌었습니다.</translation>
    </message>
    <message>
      <source>Standard semi-major axis</source>
      <translation>표준 장반경</translation>
    </message>
    <message>
      <source>Standard semi-minor axis</source>
      <translation>표준 단반경</translation>
    </message>
    <message>
      <source>Station</source>
      <translation>기계점</translation>
    </message>
    <message>
      <source>Station field</source>
      <translation>기계점 필드</translation>
    </message>
    <message>
      <source>Status</source>
      <translation>상태</translation>
    </message>
    <message>
      <source>Stepwise global test</source>
      <translation>단계적 전체 검정</translation>
    </message>
    <message>
      <source>Strain crosses</source>
      <translation>변형률 십자</translation>
    </message>
    <message>
      <source>Strain does not depend on the datum, so it needs no stable point.</source>
      <translation>변형률은 기준계와 무관하므로 안정점이 필요 없습니다.</translation>
    </message>
    <message>
      <source>Strain triangles</source>
      <translation>변형률 삼각형</translation>
    </message>
    <message>
      <source>Strained</source>
      <translation>변형됨</translation>
    </message>
    <message>
      <source>Strategy</source>
      <translation>탐색 방법</translation>
    </message>
    <message>
      <source>Such as 0.01. With a comma-separated list, the first decides and the report compares them all.</source>
      <translation>예: 0.01. 쉼표로 구분해 여러 값을 주면 첫 값으로 결과를 정하고 보고서에서 모두 비교합니다.</translation>
    </message>
    <message>
      <source>Such as 1087=103, 1093=104. The report suggests them.</source>
      <translation>1087=103, 1093=104처럼 씁니다. 보고서가 후보를 제안합니다.</translation>
    </message>
    <message>
      <source>Such as east=Y, north=X. For a file without a header, its columns in order: id,north,east,height,description.</source>
      <translation>예: east=Y, north=X. 머리글이 없는 파일은 열을 순서대로 적습니다: id,north,east,height,description.</translation>
    </message>
    <message>
      <source>Such as from a wrong air temperature in one survey.</source>
      <translation>예를 들어 한 측량에서 기온을 잘못 입력한 경우입니다.</translation>
    </message>
    <message>
      <source>Such as ht=Pole, unused=Crew. For a file without a header, its columns in order: station,target,distance.</source>
      <translation>예: ht=Pole, unused=Crew. 머리글이 없는 파일은 열을 순서대로 적습니다: station,target,distance.</translation>
    </message>
    <message>
      <source>Such as the verdict.</source>
      <translation>예를 들어 판정입니다.</translation>
    </message>
    <message>
      <source>Sunk</source>
      <translation>침하</translation>
    </message>
    <message>
      <source>Surface</source>
      <translation>계산 기준면</translation>
    </message>
    <message>
      <source>Surveyor</source>
      <translation>측량자</translation>
    </message>
    <message>
      <source>Switch off</source>
      <translation>끄기</translation>
    </message>
    <message>
      <source>Table</source>
      <translation>테이블</translation>
    </message>
    <message>
      <source>Takes all the layers of this run, as tables named after the algorithm. Its other tables are kept.</source>
      <translation>이 실행의 모든 레이어를 알고리즘 이름을 딴 테이블로 담습니다. 다른 테이블은 유지됩니다.</translation>
    </message>
    <message>
      <source>Takes out a difference of datum, fitted on the stable points.</source>
      <translation>안정점으로 구한 기준계의 차이를 제거합니다.</translation>
    </message>
    <message>
      <source>Target</source>
      <translation>시준점</translation>
    </message>
    <message>
      <source>Target centring sd (mm)</source>
      <translation>시준점 구심 표준편차 (mm)</translation>
    </message>
    <message>
      <source>Target field</source>
      <translation>시준점 필드</translation>
    </message>
    <message>
      <source>Target height</source>
      <translation>시준고</translation>
    </message>
    <message>
      <source>Test value</source>
      <translation>검정 통계량</translation>
    </message>
    <message>
      <source>Test value w</source>
      <translation>검정 통계량 w</translation>
    </message>
    <message>
      <source>Tested alone at 95 %, one stable point in twenty is called moved.</source>
      <translation>95 %에서 단독으로 검정하면 안정점 스무 개 중 하나는 이동한 것으로 나옵니다.</translation>
    </message>
    <message>
      <source>Tests which points differ between two lists of coordinates.</source>
      <translation>두 좌표 목록에서 어느 점이 다른지 검정합니다.</translation>
    </message>
    <message>
      <source>Text encoding</source>
      <translation>텍스트 인코딩</translation>
    </message>
    <message>
      <source>That of points without a height. A local grid is true to scale there; if not set, at the mean given height.</source>
      <translation>높이가 없는 점의 높이입니다. 국지 좌표계는 이 높이에서 축척이 1이며, 비워 두면 주어진 높이의 평균을 씁니다.</translation>
    </message>
    <message>
      <source>That of the CRS</source>
      <translation>좌표계의 단위</translation>
    </message>
    <message>
      <source>That of the adjustment, for Fisher scaling.</source>
      <translation>피셔 방식에 쓸 망 조정의 잉여도(자유도)입니다.</translation>
    </message>
    <message>
      <source>That of the coordinates in the file. None is fine on the plane.</source>
      <translation>파일에 있는 좌표의 좌표계입니다. 평면에서는 없어도 됩니다.</translation>
    </message>
    <message>
      <source>That of the new layers.</source>
      <translation>새 레이어의 좌표계입니다.</translation>
    </message>
    <message>
      <source>That of the points, or none</source>
      <translation>점의 CRS, 또는 없음</translation>
    </message>
    <message>
      <source>The 95 % semi-major axis passes if it is within the constant plus the ppm of the line's length.</source>
      <translation>95 % 장반경이 상수와 측선 길이의 ppm을 더한 값 이내이면 합격입니다.</translation>
    </message>
    <message>
      <source>The N, in place of a constant and ppm.</source>
      <translation>상수와 ppm 대신 쓸 N 값입니다.</translation>
    </message>
    <message>
      <source>The chance that a good observation is flagged.</source>
      <translation>정상 관측값이 이상값으로 표시될 확률입니다.</translation>
    </message>
    <message>
      <source>The change could not be saved in {0}. Check its fields, and that you may write to it.</source>
      <translation>변경을 {0}에 저장하지 못했습니다. 필드와 쓰기 권한을 확인하세요.</translation>
    </message>
    <message>
      <source>The code page of text files that are not Unicode, such as cp949 or cp1252.</source>
      <translation>유니코드가 아닌 텍스트 파일의 코드 페이지입니다. 예: cp949, cp1252.</translation>
    </message>
    <message>
      <source>The confidence holds for</source>
      <translation>신뢰수준의 적용 범위</translation>
    </message>
    <message>
      <source>The confidence holds for the whole network: at 95 %, about one survey in twenty with no movement raises an alarm.</source>
      <translation>신뢰수준은 망 전체에 적용됩니다. 95 %에서는 변위가 없는 측량 스무 번 중 한 번꼴로 경보가 납니다.</translation>
    </message>
    <message>
      <source>The confidence holds for the whole series. The alarm levels count millimetres, significant or not.</source>
      <translation>신뢰수준은 시계열 전체에 적용됩니다. 경보 기준은 유의성과 관계없이 밀리미터로 판단합니다.</translation>
    </message>
    <message>
      <source>The control's accuracy comes from a covariance table, its old observations, an assumed sd or its sd fields, in that order.</source>
      <translation>기준점의 정확도는 공분산 테이블, 기존 관측값, 가정 표준편차, sd 필드의 순서로 가져옵니다.</translation>
    </message>
    <message>
      <source>The covariances between the chosen points.</source>
      <translation>선택한 점들 사이의 공분산입니다.</translation>
    </message>
    <message>
      <source>The file has no header.</source>
      <translation>파일에는 머리글이 없습니다.</translation>
    </message>
    <message>
      <source>The first is drawn on top.</source>
      <translation>첫 레이어가 맨 위에 그려집니다.</translation>
    </message>
    <message>
      <source>The format is recognised from the content.</source>
      <translation>형식은 내용으로 인식합니다.</translation>
    </message>
    <message>
      <source>The layout is added to the project, where you can change it. A second run keeps your changes.</source>
      <translation>조판은 프로젝트에 추가되어 수정할 수 있습니다. 다시 실행해도 수정 내용은 유지됩니다.</translation>
    </message>
    <message>
      <source>The limit applies to</source>
      <translation>허용오차 적용 대상</translation>
    </message>
    <message>
      <source>The list of points has no header. In which order are its columns?</source>
      <translation>점 목록에 머리글이 없습니다. 열의 순서가 어떻게 됩니까?</translation>
    </message>
    <message>
      <source>The log names the angle unit to adjust with, and every line that could not be used.</source>
      <translation>조정에 쓸 각도 단위와 사용하지 못한 모든 줄을 로그에 표시합니다.</translation>
    </message>
    <message>
      <source>The log names whatever that format cannot hold.</source>
      <translation>그 형식에 담을 수 없는 내용은 로그에 표시합니다.</translation>
    </message>
    <message>
      <source>The plane takes observations as they are. The other two take ground observations: the ellipsoid in a CRS, the local surface on a site grid. A geographic CRS always means the ellipsoid.</source>
      <translation>평면은 관측을 그대로 씁니다. 나머지 둘은 지표 관측용으로, 타원체는 CRS에, 국지 기준면은 현장 좌표계에 씁니다. 지리 좌표계는 항상 타원체를 뜻합니다.</translation>
    </message>
    <message>
      <source>The principal strains, drawn in each triangle.</source>
      <translation>각 삼각형 안에 그린 주변형률입니다.</translation>
    </message>
    <message>
      <source>The project's, where the file does not say.</source>
      <translation>파일에 단위가 없을 때 쓰는 사업의 단위입니다.</translation>
    </message>
    <message>
      <source>The report has further warnings.</source>
      <translation>나머지 경고는 보고서에 있습니다.</translation>
    </message>
    <message>
      <source>The setting {0} in {1} is damaged. Delete its row.</source>
      <translation>{1}의 설정 {0}이(가) 손상되었습니다. 그 행을 삭제하세요.</translation>
    </message>
    <message>
      <source>The sheet, ready to print.</source>
      <translation>바로 인쇄할 수 있는 도면입니다.</translation>
    </message>
    <message>
      <source>The survey is adjusted alone and compared with the control points of the same id. Those that disagree are treated as new, and the result rests on the others.</source>
      <translation>측량을 단독으로 조정한 뒤 id가 같은 기준점과 비교합니다. 맞지 않는 점은 신점으로 취급하고 나머지 점에 결과를 결합합니다.</translation>
    </message>
    <message>
      <source>The test is approximate, since lists do not hold the correlations between points. If you have the observations, check deformation instead.</source>
      <translation>목록에는 점 사이의 상관관계가 없으므로 근사 검정입니다. 관측값이 있으면 변위 검정을 쓰십시오.</translation>
    </message>
    <message>
      <source>The total adds the stated error of the control. A densification's fields hold both.</source>
      <translation>전체 정밀도에는 기준점의 공시 오차가 더해집니다. 기준점 증설 결과의 필드에는 둘 다 있습니다.</translation>
    </message>
    <message>
      <source>The verdict and the warnings, with their cures.</source>
      <translation>판정과 경고, 그리고 그 해결책입니다.</translation>
    </message>
    <message>
      <source>The whole network</source>
      <translation>망 전체</translation>
    </message>
    <message>
      <source>There is not enough memory for this network. Close other programs, or adjust it in parts.</source>
      <translation>이 망을 계산할 메모리가 부족합니다. 다른 프로그램을 닫거나 망을 나누어 조정하십시오.</translation>
    </message>
    <message>
      <source>They are left out of listed datums and pairs, since they measure only the control.</source>
      <translation>이 거리는 기준점만을 측정하므로, 지정한 기준계와 점 쌍에서는 제외됩니다.</translation>
    </message>
    <message>
      <source>This cannot be empty. To leave the observation out, take away its tick.</source>
      <translation>비워 둘 수 없습니다. 관측을 빼려면 체크를 해제하세요.</translation>
    </message>
    <message>
      <source>Those from which the control was computed.</source>
      <translation>기준점 좌표를 계산할 때 쓴 관측값입니다.</translation>
    </message>
    <message>
      <source>Those that an adjustment did not determine are left out.</source>
      <translation>조정에서 결정되지 않은 점은 제외합니다.</translation>
    </message>
    <message>
      <source>Title</source>
      <translation>제목</translation>
    </message>
    <message>
      <source>Total</source>
      <translation>전체</translation>
    </message>
    <message>
      <source>Trend</source>
      <translation>추세</translation>
    </message>
    <message>
      <source>US survey feet</source>
      <translation>미국 측량 피트</translation>
    </message>
    <message>
      <source>Undetermined</source>
      <translation>결정 불가</translation>
    </message>
    <message>
      <source>Undo</source>
      <translation>실행 취소</translation>
    </message>
    <message>
      <source>Undulations in metres. Its slope gives the deflection of the vertical. The fields geoid, xi and eta win.</source>
      <translation>미터 단위의 지오이드고입니다. 그 기울기로 연직선 편차를 구합니다. geoid, xi, eta 필드가 우선합니다.</translation>
    </message>
    <message>
      <source>Unstable control</source>
      <translation>불안정 기준점</translation>
    </message>
    <message>
      <source>Unstable control points</source>
      <translation>불안정 기준점</translation>
    </message>
    <message>
      <source>Unused</source>
      <translation>사용 안 함</translation>
    </message>
    <message>
      <source>Use</source>
      <translation>사용 여부</translation>
    </message>
    <message>
      <source>Value</source>
      <translation>관측값</translation>
    </message>
    <message>
      <source>Value field</source>
      <translation>관측값 필드</translation>
    </message>
    <message>
      <source>Variance factor</source>
      <translation>분산계수</translation>
    </message>
    <message>
      <source>Velocity east</source>
      <translation>동쪽 속도</translation>
    </message>
    <message>
      <source>Velocity in height</source>
      <translation>높이 속도</translation>
    </message>
    <message>
      <source>Velocity north</source>
      <translation>북쪽 속도</translation>
    </message>
    <message>
      <source>Velocity, trend and onset.</source>
      <translation>속도, 추세, 시작 시기입니다.</translation>
    </message>
    <message>
      <source>Wait until the run is over.</source>
      <translation>실행이 끝날 때까지 기다리세요.</translation>
    </message>
    <message>
      <source>Warning level</source>
      <translation>주의 기준</translation>
    </message>
    <message>
      <source>Warning level (mm)</source>
      <translation>주의 기준 (mm)</translation>
    </message>
    <message>
      <source>Weighted</source>
      <translation>가중</translation>
    </message>
    <message>
      <source>What holds the network in place.</source>
      <translation>망의 위치를 정하는 방법입니다.</translation>
    </message>
    <message>
      <source>What to do with observations that fail the outlier test.</source>
      <translation>이상값 검정을 통과하지 못한 관측값의 처리 방법입니다.</translation>
    </message>
    <message>
      <source>Which of the day and the month comes first.</source>
      <translation>일과 월 중 어느 것이 먼저인지 정합니다.</translation>
    </message>
    <message>
      <source>With a limit and candidate sights, it proposes a small set of added observations that meets the limit, best first.</source>
      <translation>허용오차와 후보 시준선을 주면, 허용오차를 만족시키는 소수의 추가 관측을 효과가 큰 순서로 제안합니다.</translation>
    </message>
    <message>
      <source>With adjusted observations it also draws relative ellipses, and tests each line against the limit. Without them it tests each point against the constant.</source>
      <translation>조정된 관측값을 주면 상대오차타원도 그리고 각 측선을 허용오차와 비교합니다. 주지 않으면 각 점을 상수와 비교합니다.</translation>
    </message>
    <message>
      <source>With x north, y east and clockwise angles.</source>
      <translation>x는 북, y는 동이며 각은 시계 방향입니다.</translation>
    </message>
    <message>
      <source>Within the limit</source>
      <translation>허용오차 이내</translation>
    </message>
    <message>
      <source>Writes a network as input for GNU Gama's gama-local, in metres and gon.</source>
      <translation>망을 GNU Gama의 gama-local 입력 파일로 저장합니다. 단위는 미터와 gon입니다.</translation>
    </message>
    <message>
      <source>Writes points as PNEZD for CAD and instruments: point, north, east, height and description.</source>
      <translation>CAD와 장비용 PNEZD(점, 북, 동, 높이, 설명)로 점을 저장합니다.</translation>
    </message>
    <message>
      <source>Zenith angle</source>
      <translation>천정각</translation>
    </message>
    <message>
      <source>Zenith angle sd (″; mgon with gon)</source>
      <translation>천정각 표준편차 (″; gon이면 mgon)</translation>
    </message>
    <message>
      <source>backsight {0}</source>
      <translation>후시 {0}</translation>
    </message>
    <message>
      <source>estimated error {0}</source>
      <translation>추정 오차 {0}</translation>
    </message>
    <message>
      <source>relative to the control</source>
      <translation>기준점에 대한 상대값</translation>
    </message>
    <message>
      <source>row {0}</source>
      <translation>{0}행</translation>
    </message>
    <message>
      <source>total</source>
      <translation>전체</translation>
    </message>
    <message>
      <source>{0} a year</source>
      <translation>{0}/년</translation>
    </message>
    <message>
      <source>{0} cannot be used ({1}). Check that it is there, and that you may write to it.</source>
      <translation>{0}을(를) 쓸 수 없습니다({1}). 파일이 있는지와 쓰기 권한을 확인하세요.</translation>
    </message>
    <message>
      <source>{0} is no job. To make one of its layers, choose New job from layers.</source>
      <translation>{0}은(는) 작업 파일이 아닙니다. 그 레이어로 작업을 만들려면 '레이어로 새 작업'을 선택하세요.</translation>
    </message>
    <message>
      <source>{0} was made by a later NetAdjust. Update the plugin to open it.</source>
      <translation>{0}은(는) 더 새로운 NetAdjust로 만들었습니다. 열려면 플러그인을 업데이트하세요.</translation>
    </message>
    <message>
      <source>{0} was {1}</source>
      <translation>{0}의 원래 값: {1}</translation>
    </message>
    <message>
      <source>× as computed</source>
      <translation>× 계산된 배율</translation>
    </message>
  </context>
</TS>