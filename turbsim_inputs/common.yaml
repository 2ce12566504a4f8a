# TurbSim settings that every case shares, in openfast-io's names: IEC Kaimal turbulence on a power-law profile.
{Echo: false, RandSeed2: RANLUX, WrBHHTP: false, WrFHHTP: false, WrADHH: false, WrADFF: true, WrBLFF: false,
 WrADTWR: true, WrFMTFF: false, WrACT: false, Clockwise: false, ScaleIEC: 0,
 TimeStep: 0.1, UsableTime: ALL, VFlowAng: 0.0, HFlowAng: 0.0,
 TurbModel: IECKAI, UserFile: unused, IECstandard: 1-ED3, IEC_WindType: NTM, ETMc: default,
 WindProfileType: PL, ProfileFile: unused, ZJetMax: default, Z0: default,
 Latitude: default, RICH_NO: 0.05, UStar: default, ZI: default, PC_UW: default, PC_UV: default, PC_VW: default,
 SCMod1: default, SCMod2: default, SCMod3: default, InCDec1: default, InCDec2: default, InCDec3: default,
 CohExp: default, CTEventPath: unused, CTEventFile: RANDOM, Randomize: true, DistScl: 1.0, CTLy: 0.5, CTLz: 0.5,
 CTStartTime: 30.0}
