//! The inputs of dry powder, beside those that are shared.

pub use crate::systems::flooding::inputs::*;

use crate::design::input::{Choice, Range::*, Shape::*};
use crate::units::*;

const EXPELLANTS: &[Choice] = &[
    ("nitrogen", &["氮气", "n2"]),
    ("carbon-dioxide", &["二氧化碳", "co2"]),
    ("argon", &["氩气"]),
    ("air", &["空气"]),
];

const METHODS: &[Choice] = &[("area", &["面积法"]), ("volume", &["体积法"])];

const POWDERS: &[Choice] = &[
    ("ammonium-phosphate", &["磷酸铵盐", "abc"]),
    ("sodium-bicarbonate", &["碳酸氢钠", "bc"]),
    ("other", &["其他"]),
];

inputs! {
    CYLINDER_PRESSURE "cylinder_pressure" [System] Quantity(MPA, Positive),
        "Gauge filling pressure of a compressed expellant" "非液化驱动气体的充装压力（表压）";
    CYLINDER_FILLING_RATIO "cylinder_filling_ratio" [System] Quantity(KG_M3, Positive),
        "Filling ratio of a liquefied expellant" "液化驱动气体的充装系数";
    EXPELLANT "expellant" [System] Choice(EXPELLANTS),
        "The driving gas" "驱动气体种类" ["驱动气体"];
    EXPELLANT_PRESSURE "expellant_pressure" [System] Quantity(MPA, Positive),
        "Gauge pressure at which the gas drives the powder" "驱动压力（表压）";
    PURGE_GAS "purge_gas" [System] Quantity(KG, NotNegative),
        "Gas at hand to purge the pipes" "清扫气体量";
    POWDER_TYPE "powder_type" [System] Choice(POWDERS), "The powder" "干粉灭火剂种类" ["干粉类型"];
    GAS_RATIO "gas_ratio" [System] Quantity(ONE, Inside(0.0, 1.0)),
        "μ: mass of gas to mass of powder" "驱动气体系数 μ（气固比）" ["驱动气体系数" "气固比"];
    GAS_DENSITY "gas_density" [System] Quantity(KG_M3, Positive),
        "Density of the driving gas at normal conditions" "常态下驱动气体密度";
    BULK_DENSITY "bulk_density" [System] Quantity(KG_M3, Positive),
        "Bulk density of the powder" "干粉松密度" ["松密度"];
    START_PRESSURE "start_pressure" [System] Quantity(MPA, Positive),
        "Gauge pressure at the container's outlet" "管网起点压力（表压）" ["管网起点压力"];
    LOSS_CURVE "loss_curve" [System] CurvesBySize(KG_S, MPA_M),
        "The maker's pressure loss per metre against flow, by size"
        "厂家给出的各规格管道单位长度压力损失与流量的关系";
    PRESSURISING_TIME "pressurising_time" [System] Quantity(S, Positive),
        "Time to bring the powder container up to pressure" "增压时间" ["增压时间"];
    POWDER_CONCENTRATION "powder_concentration" as "design_concentration" [Zone System]
        Quantity(KG_M3, Positive),
        "Design concentration of powder" "干粉的设计浓度";
    VENTILATION_FLOW "ventilation_flow" [Zone System] Quantity(M3_H, NotNegative), or "0 m3/h",
        "Ventilation that cannot be shut off" "不能切断的通风流量";
    METHOD "method" [Object System] Choice(METHODS),
        "How a local powder application is sized" "干粉局部应用的设计方法";
    ORIFICE_AREA "orifice_area" [Product] Quantity(MM2, Positive),
        "Total area of the nozzle's holes" "喷头孔口面积" ["孔口面积"];
    HOLE_DIAMETER "hole_diameter" [Product] Quantity(MM, Positive),
        "Diameter of the nozzle's smallest hole" "喷头单孔直径" ["单孔直径"];
    QUICK_OPENING "quick_opening" [Product] Flag,
        "The valve is of a quick-opening type" "快开型阀门";
}
