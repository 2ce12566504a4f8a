# What every OpenFAST deck shares, in openfast-io's names. The turbine, the structure and the case supply the rest;
# a null marks a key that the structure or the case fills in, so that it is never taken from a user's deck.
Fst: {
  Echo: false, AbortLevel: FATAL, ModCoupling: 3, InterpOrder: 2, NumCrctn: 0, RhoInf: 0.7, ConvTol: 1.0e-4,
  MaxConvIter: 12, DT_UJac: 99999.0, UJacSclFact: 1.0e+6,
  NRotors: 1, CompElast: 1, CompInflow: 1, CompAero: 2, CompServo: 1, CompSeaSt: 1, CompHydro: 1, CompSub: 1,
  CompMooring: 0, CompIce: 0, CompSoil: 0, MHK: 0, MirrorRotor: [false],
  KinVisc: 1.464e-5, Patm: 103500.0, Pvap: 1700.0,
  BDBldFile(1): unused, BDBldFile(2): unused, BDBldFile(3): unused, InflowFile: unused, AeroFile: unused,
  ServoFile: unused, SeaStFile: unused, HydroFile: unused, SubFile: unused, MooringFile: unused, IceFile: unused,
  SoilFile: unused,
  # Uncompressed output: packing into 16 bits turns a NaN into a number.
  SumPrint: false, SttsTime: 60.0, ChkptTime: 99999.0, OutFileFmt: 4, TabDelim: true, OutFmt: ES15.7E2,
  Linearize: false, CalcSteady: false, TrimCase: 3, TrimTol: 0.001, TrimGain: 0.01, Twr_Kdmp: 0.0, Bld_Kdmp: 0.0,
  NLinTimes: 1, LinTimes: [0.0], LinInputs: 1, LinOutputs: 1, LinOutJac: false, LinOutMod: false,
  WrVTK: 0, VTK_type: 2, VTK_fields: false, VTK_fps: 15.0}

ElastoDyn: {
  # The yaw spring is too stiff for this time step: runs diverge with YawDOF on.
  Echo: false, Method: 3, DT: default, GenDOF: true, YawDOF: false, TeetDOF: false,
  TwFADOF1: true, TwFADOF2: true, TwSSDOF1: true, TwSSDOF2: true,
  PtfmSgDOF: true, PtfmSwDOF: true, PtfmHvDOF: true, PtfmRDOF: true, PtfmPDOF: true, PtfmYDOF: true,
  OoPDefl: 0.0, IPDefl: 0.0, TeetDefl: 0.0, Azimuth: 0.0, NacYaw: 0.0, TTDspFA: 0.0, TTDspSS: 0.0,
  BlPitch1: null, BlPitch2: null, BlPitch3: null, RotSpeed: null,
  PtfmSurge: 0.0, PtfmSway: 0.0, PtfmHeave: 0.0, PtfmRoll: 0.0, PtfmPitch: 0.0, PtfmYaw: 0.0,
  TowerHt: null, TowerBsHt: null, TwrNodes: null, PtfmCMzt: null, PtfmRefzt: null, PtfmYIner: null,
  PtfmCMxt: 0.0, PtfmCMyt: 0.0, PtfmRefxt: 0.0, PtfmRefyt: 0.0,
  PtfmMass: 0.0, PtfmRIner: 0.0, PtfmPIner: 0.0, PtfmXYIner: 0.0, PtfmYZIner: 0.0, PtfmXZIner: 0.0,
  YawFrctMod: 0, Furling: false, FurlFile: unused,
  SumPrint: false, OutFile: 1, TabDelim: true, OutFmt: ES15.7E2, TStart: 0.0, DecFact: 1,
  NTwGages: 2, TwrGagNd: [1, 10], NBlGages: 0, BldGagNd: [1]}

ElastoDynTower: {FAStTunr1: 1.0, FAStTunr2: 1.0, SSStTunr1: 1.0, SSStTunr2: 1.0, AdjTwMa: 1.0, AdjFASt: 1.0, AdjSSSt: 1.0}

AeroDyn: {
  Echo: false, DTAero: default, TwrAero: true, CavitCheck: false, CompAA: false, AA_InputFile: unused,
  AirDens: default, KinVisc: default, SpdSound: default, Patm: default, Pvap: default, OLAFInputFileName: unused,
  InCol_Alfa: 1, InCol_Cl: 2, InCol_Cd: 3, InCol_Cm: 4, InCol_Cpmin: 0, TFinAero: false, TFinFile: unused,
  NumTwrNds: null, TwrElev: null, TwrDiam: null, TwrCd: null, TwrTI: null, TwrCb: null, TwrCp: null, TwrCa: null,
  SumPrint: false, NBlOuts: 0, BlOutNd: ["1"], NTwOuts: 0, TwOutNd: ["1"]}

ServoDyn: {
  Echo: false, DT: default, TPCOn: 0.0, TPitManS(1): 9999.9, TPitManS(2): 9999.9, TPitManS(3): 9999.9,
  GenTiStr: true, GenTiStp: true, TimGenOn: 0.0, TimGenOf: 9999.9, HSSBrMode: 0, THSSBrDp: 9999.9,
  YCMode: 0, TYCOn: 9999.9, YawNeut: 0.0, TYawManS: 9999.9, AfCmode: 0, CCmode: 0, DLL_DT: default,
  NumBStC: 0, BStCfiles: [unused], NumNStC: 0, NStCfiles: [unused],
  NumTStC: 0, TStCfiles: [unused], NumSStC: 0, SStCfiles: [unused],
  SumPrint: false, OutFile: 1, TabDelim: true, OutFmt: ES15.7E2, TStart: 0.0}

InflowWind: {
  Echo: false, WindType: 3, PropagationDir: 0.0, VFlowAng: 0.0, VelInterpCubic: false,
  NWindVel: 1, WindVxiList: [0.0], WindVyiList: [0.0], FileName_BTS: wind.bts,
  HWindSpeed: 0.0, RefHt: 100.0, PLExp: 0.0, FileName_Uni: unused, RefHt_Uni: 100.0, RefLength: 100.0,
  FileNameRoot: unused, TowerFile: false, FileName_u: unused, FileName_v: unused, FileName_w: unused,
  nx: 2, ny: 2, nz: 2, dx: 1.0, dy: 1.0, dz: 1.0, RefHt_Hawc: 100.0, ScaleMethod: 0, SFx: 1.0, SFy: 1.0, SFz: 1.0,
  SigmaFx: 1.0, SigmaFy: 1.0, SigmaFz: 1.0, URef: 1.0, WindProfile: 0, PLExp_Hawc: 0.0, Z0: 0.03, XOffset: 0.0,
  SensorType: 0, NumPulseGate: 0, PulseSpacing: 1.0, NumBeam: 0, FocalDistanceX: [0.0], FocalDistanceY: [0.0],
  FocalDistanceZ: [0.0], RotorApexOffsetPos: [0.0, 0.0, 0.0], URefLid: 1.0, MeasurementInterval: 1.0,
  LidRadialVel: false, ConsiderHubMotion: 1, SumPrint: false}

SeaState: {
  Echo: false, WtrDens: default, WtrDpth: default, MSL2SWL: default,
  X_HalfWidth: 8.0, Y_HalfWidth: 8.0, Z_Depth: default, NX: 2, NY: 2, NZ: 30,
  WaveMod: 2, WaveStMod: 0, WvCrntMod: 0, WaveDT: 0.2, WavePkShp: default,
  WaveDirMod: 0, WaveDirSpread: 1.0, WaveNDir: 1, WaveDirRange: 90.0, WaveSeed2: RANLUX, WaveNDAmp: true,
  WvKinFile: unused, WvDiffQTF: false, WvSumQTF: false, WvLowCOffD: 0.0, WvHiCOffD: 3.0, WvLowCOffS: 0.3, WvHiCOffS: 3.2,
  ConstWaveMod: 0, CrestHmax: 1.0, CrestTime: 60.0, CrestXi: 0.0, CrestYi: 0.0,
  CurrMod: 0, CurrSSV0: 0.0, CurrSSDir: default, CurrNSRef: 20.0, CurrNSV0: 0.0, CurrNSDir: 0.0, CurrDIV: 0.0,
  CurrDIDir: 0.0, SeaStSum: false, OutSwtch: 2, OutFmt: '"ES15.7E2"', OutSFmt: '"A15"',
  NWaveElev: 1, WaveElevxi: [0.0], WaveElevyi: [0.0], NWaveKin: 0, WaveKinxi: [0.0], WaveKinyi: [0.0], WaveKinzi: [0.0]}

HydroDyn: {
  Echo: false, PotMod: 0, ExctnMod: 0, ExctnDisp: 0, ExctnCutOff: 10.0, PtfmYMod: 0, PtfmRefY: 0.0, PtfmYCutOff: 0.01,
  NExctnHdg: 36, RdtnMod: 0, RdtnTMax: 60.0, RdtnDT: default, NBody: 1, NBodyMod: 1, PotFile: unused, WAMITULEN: [1.0],
  PtfmRefxt: [0.0], PtfmRefyt: [0.0], PtfmRefzt: [0.0], PtfmRefztRot: [0.0], PtfmVol0: [0.0], PtfmCOBxt: [0.0],
  PtfmCOByt: [0.0], NAddDOF: [0], MnDrift: 0, NewmanApp: 0, DiffQTF: 0, SumQTF: 0,
  AddF0: &zeros [0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
  AddCLin: &matrix [*zeros, *zeros, *zeros, *zeros, *zeros, *zeros], AddBLin: *matrix, AddBQuad: *matrix,
  WaveDisp: 0, AMMod: 0, HstMod: 0,
  NAxCoef: 1, AxCoefID: [1], AxCd: [0.0], AxCa: [0.0], AxCp: [1.0], AxFDMod: [0], AxVnCOff: [0.0], AxFDLoFSc: [1.0],
  CylSimplAxCd: 0.0, CylSimplAxCdMG: 0.0, CylSimplAxCa: 0.0, CylSimplAxCaMG: 0.0, CylSimplAxCp: 1.0, CylSimplAxCpMG: 1.0,
  CylSimplCb: 1.0, CylSimplCbMG: 1.0,
  RecSimplCdA: 0.0, RecSimplCdAMG: 0.0, RecSimplCdB: 0.0, RecSimplCdBMG: 0.0, RecSimplCaA: 0.0, RecSimplCaAMG: 0.0,
  RecSimplCaB: 0.0, RecSimplCaBMG: 0.0, RecSimplCp: 0.0, RecSimplCpMG: 0.0, RecSimplAxCd: 0.0, RecSimplAxCdMG: 0.0,
  RecSimplAxCa: 0.0, RecSimplAxCaMG: 0.0, RecSimplAxCp: 0.0, RecSimplAxCpMG: 0.0, RecSimplCb: 0.0, RecSimplCbMG: 0.0,
  NPropSetsRec: 0, NCoefDpthCyl: 0, NCoefDpthRec: 0, NCoefMembersCyl: 0, NCoefMembersRec: 0, NFillGroups: 0,
  NMGDepths: 0, NMOutputs: 0, NJOutputs: 0, JOutLst: [0],
  HDSum: false, OutAll: false, OutSwtch: 2, OutFmt: '"ES15.7E2"', OutSFmt: '"A15"'}

SubDyn: {
  Echo: false, SDdeltaT: default, IntMethod: 3, SttcSolve: true, FEMMod: 3, NDiv: 1, Nmodes: 0, JDampings: 1.0,
  GuyanDampMod: 1, GuyanDampSize: 6, GuyanDamp: *matrix,
  RBSurge: 0.0, RBSway: 0.0, RBHeave: 0.0, RBRoll: 0.0, RBPitch: 0.0, RBYaw: 0.0,
  NReact: 1, RJointID: [1], RctTDZss: [1], RctRDZss: [1],
  NInterf: 1, TPID: [1], ItfTDXss: [1], ItfTDYss: [1], ItfTDZss: [1], ItfRDXss: [1], ItfRDYss: [1], ItfRDZss: [1],
  NPropSetsRec: 0, NXPropSets: 0, NCablePropSets: 0, NRigidPropSets: 0, NSpringPropSets: 0, NCOSMs: 0,
  SumPrint: false, OutCBModes: 0, OutFEMModes: 0, OutCOSM: false, OutAll: false, OutSwtch: 2, TabDelim: true, OutDec: 1,
  OutFmt: '"ES15.7E2"', OutSFmt: '"A15"', NMOutputs: 1, NOutCnt: [1], NodeCnt: [[1]]}

outlist:
  InflowWind: [Wind1VelX, Wind1VelY]
  ElastoDyn: [BldPitch1, RotSpeed, RotThrust, YawBrTAxp, YawBrTAyp, TwrBsMxt, TwrBsMyt, TwrTpTDxi, TwrTpTDyi,
    YawBrRDxt, YawBrRDyt, PtfmRDxi, PtfmRDyi, TwHt1ALxt, TwHt1ALyt, TwHt2ALxt, TwHt2ALyt]
  AeroDyn: [RtAeroFxh]
  ServoDyn: [GenPwr]
  SeaState: [Wave1Elev]
  HydroDyn: []
  SubDyn: [M1N1TDxss, -ReactMXss, -ReactMYss]
