//! Which faces of an object are to be protected: that follows from its hazard and its shape.

use crate::base::{Known, Unknown};
use crate::building::Object;
use crate::building::object::{Anatomy, Build};
use crate::design::inputs;
use crate::geometry::form::Block;
use crate::geometry::{Bounds, Form, Solid};
use crate::hydraulics::DesignCase;
use crate::identify::Qualifier;
use crate::model::{ElementId, Kind, Vec3};
use crate::network::no_object;

/// A body no thicker than this, or than a tenth of its width, is a sheet: a liquid's surface, a
/// floor or a platform.
const SHEET: f64 = 0.3;
/// An open vessel has at least this freeboard. A lower rim is a kerb on a lid.
const KERB: f64 = 0.145;
/// A round body of this diameter is a vessel. A pump's casing is smaller.
const LEAST_VESSEL: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Faces {
    /// What is seen from above.
    Top,
    /// A belt's top, head and tail.
    TopAndEnds,
    Sides,
    /// All but a flat base.
    Envelope,
    All,
    /// Of a room.
    Floor,
}

impl Faces {
    fn named(name: &str) -> Faces {
        match name {
            "top" | "floor" => Faces::Top,
            "top-and-ends" => Faces::TopAndEnds,
            "sides" => Faces::Sides,
            "all" => Faces::All,
            _ => Faces::Envelope,
        }
    }

    /// As the design file names it.
    pub fn name(self) -> &'static str {
        match self {
            Faces::Top | Faces::TopAndEnds => "top",
            Faces::Sides => "sides",
            Faces::Envelope => "envelope",
            Faces::All => "all",
            Faces::Floor => "floor",
        }
    }

    /// The least that takes in both.
    fn with(self, other: Faces) -> Faces {
        match (self, other) {
            _ if self == other => self,
            (Faces::Floor, _) | (_, Faces::Floor) => Faces::Floor,
            (Faces::All, _) | (_, Faces::All) => Faces::All,
            (Faces::Top, Faces::TopAndEnds) | (Faces::TopAndEnds, Faces::Top) => Faces::TopAndEnds,
            _ => Faces::Envelope,
        }
    }

    /// Whether a form's roof, sides and underside are among them.
    pub fn of(self, form: &Form) -> [bool; 3] {
        let is_dished = matches!(form, Form::Upright(drum) if !drum.is_flat(0));
        match self {
            Faces::Top | Faces::TopAndEnds | Faces::Floor => [true, false, false],
            Faces::Sides => [false, true, false],
            Faces::Envelope => [true, true, is_dished],
            Faces::All => [true; 3],
        }
    }
}

fn is_sheet(form: &Form) -> bool {
    let (height, width) = match form {
        Form::Block(block) => (block.size.z, block.size.y),
        Form::Upright(drum) if drum.is_flat(1) => (drum.length, 2.0 * drum.radius),
        _ => return false,
    };
    height <= SHEET.max(0.1 * width) + 1e-6
}

impl<'a> DesignCase<'a> {
    pub fn object(self) -> Known<&'a Object> {
        self.discharge.object().ok_or_else(no_object)
    }

    pub fn solid(self) -> Known<&'a Solid> {
        let object = self.object()?;
        if object.is_empty {
            return Err(Unknown::repair(
                "includes",
                "the room holds no cables, belt or transformer that can be recognised; model them, or name them in `includes`",
                "房间内未识别到电缆、皮带或变压器；请建模，或在 `includes` 中列出",
            ));
        }
        object.solid.as_ref().filter(|_| !object.in_doubt).ok_or_else(Unknown::geometry)
    }

    fn whole_form(self) -> Known<Form> {
        Form::of(self.solid()?).ok_or_else(Unknown::geometry)
    }

    fn declared_faces(self) -> Option<Faces> {
        self.discharge.inputs.text(&inputs::SURFACE).map(|name| Faces::named(&name))
    }

    /// Whether a hollow vessel is shut by a plate on its rim, or only has a kerb round a lid with
    /// fittings on it. `level` is where its liquid would lie.
    fn has_lid(self, form: &Form, level: f64) -> Known<bool> {
        let (building, object, solid) = (self.building, self.object()?, self.solid()?);
        let (middle, top) = (form.centre().with_z(level - 0.01), solid.bounds.max.z);
        let rim = Bounds::at(middle.with_z(top)).grown(0.05);
        let shuts = |id: ElementId| {
            let is_lid = |lid: &Solid| {
                lid.bounds.size().truncate().cmpge(0.8 * solid.bounds.size().truncate()).all()
                    && lid.bounds.size().z <= SHEET
                    && lid.blocks(middle, Vec3::Z, top - level + 0.06)
            };
            !object.has(id) && building.is_physical(id) && building.solid(id).is_some_and(is_lid)
        };
        let is_tank = building.model.elements[object.element].is("IfcTank")
            && !building.is_named(object.element, Qualifier::OpenVessel);
        let is_kerb = is_tank && (0.01..KERB).contains(&(top - level));
        Ok(is_kerb || building.any_within(|kind| kind != Kind::Liquid, rim).into_iter().any(shuts))
    }

    /// Whether its liquid lies open. Its class and its shape say so first, then its name. Only of a
    /// plain block that none of them tells is the design's `surface` believed.
    fn is_open_vessel(self) -> Known<bool> {
        let (building, object, form) = (self.building, self.object()?, self.whole_form()?);
        let element = object.element;
        if building.is_machine(element) {
            return Ok(false);
        }
        let is_liquid = matches!(building.kinds[element], Kind::Liquid | Kind::Pit);
        let is_lidless = building.is_named(element, Qualifier::Lidless);
        if building.is_named(element, Qualifier::ClosedPlant) && !is_lidless {
            return Ok(is_liquid && is_sheet(&form));
        }
        if let Some(level) = object.brim() {
            return Ok(is_lidless || !self.has_lid(&form, level)?);
        }
        let (has_flat_top, has_fittings) = match form {
            Form::Upright(drum) => {
                (drum.is_flat(1), self.solid()?.bounds.max.z > drum.base.z + drum.length + 0.02)
            }
            Form::Block(block) => {
                let top = |block: Block| block.centre.z + block.size.z / 2.0;
                (true, top(block) > top(block.without_slender(self.solid()?)) + 0.02)
            }
            _ => (false, false),
        };
        // A manhole or a vent stands on a lid, and not on oil.
        let is_said = is_liquid
            || building.is_named(element, Qualifier::OpenVessel)
            || is_sheet(&form) && !building.model.elements[element].is("IfcTank");
        Ok(has_flat_top
            && (is_lidless
                || is_said && !has_fittings
                || self.declared_faces() == Some(Faces::Top)))
    }

    fn is_vessel(self) -> Known<bool> {
        let (element, form) = (self.object()?.element, self.whole_form()?);
        let is_large = form.is_round() && form.diameter() >= LEAST_VESSEL;
        Ok(!self.building.is_machine(element)
            && (is_large || self.building.model.elements[element].is("IfcTank")))
    }

    /// What the pack gives the object's hazard, for the thing that it is.
    fn faces_by_code(self) -> Known<Faces> {
        if self.object()?.is_room {
            return Ok(Faces::Floor);
        }
        let hazard = self.discharge.hazard()?;
        let entry = |suffix: &str| {
            self.system.standard.surfaces.get(&format!("{hazard}{suffix}")).map(String::as_str)
        };
        let name = match entry("") {
            Some("floor") => entry(".equipment").unwrap_or("liquid"),
            name => name.unwrap_or_default(),
        };
        Ok(match name {
            "liquid" if self.is_open_vessel()? => Faces::Top,
            "plan" if !self.is_vessel()? || self.is_open_vessel()? => Faces::Top,
            name => Faces::named(name),
        })
    }

    /// Those that make up the protected area. A water spray's code fixes them, and the design can
    /// only add to them; for gas and powder, the design chooses.
    pub fn faces(self) -> Known<Faces> {
        let is_fixed = self.system.method.is_pumped() || self.object()?.is_room;
        match (self.declared_faces(), self.faces_by_code()) {
            (Some(declared), _) if !is_fixed => Ok(declared),
            (Some(declared), Ok(fixed)) => Ok(fixed.with(declared)),
            (_, fixed) => fixed,
        }
    }

    /// Those that spray must reach, which on a belt are more.
    pub fn faces_to_cover(self) -> Known<Faces> {
        let (faces, hazard) = (self.faces()?, self.discharge.hazard().unwrap_or_default());
        let wider = self.system.standard.surfaces.get(&format!("{hazard}.coverage"));
        Ok(wider.map_or(faces, |wider| faces.with(Faces::named(wider))))
    }

    /// The faces that the code fixes, where the design declares fewer.
    pub fn surface_overruled(self) -> Known<Option<&'static str>> {
        let Some(declared) = self.declared_faces() else { return Ok(None) };
        let (faces, form) = (self.faces()?, self.whole_form()?);
        let left_out = |part: usize| {
            faces.of(&form)[part] && !declared.of(&form)[part] && form.areas()[part] > 0.0
        };
        Ok((faces != Faces::Floor && (0..3).any(left_out)).then(|| faces.name()))
    }

    pub fn build(self) -> Known<Build> {
        if !self.system.method.is_pumped() || self.object()?.is_room {
            return Ok(Build::AsDrawn);
        }
        Ok(match &*self.discharge.hazard().unwrap_or_default() {
            "cable" => Build::Cables,
            "transformer" => Build::Transformer,
            "conveyor" => Build::Belt,
            hazard if is_tank(hazard) => Build::Plant,
            _ if self.faces() == Ok(Faces::Top) => Build::AsDrawn,
            _ => Build::Plant,
        })
    }

    pub fn anatomy(self) -> Known<&'a Anatomy> {
        self.solid()?;
        self.object()?.anatomy(self.building, self.build()?).ok_or_else(Unknown::geometry)
    }
}

/// The hazard is a storage tank's own shell.
pub fn is_tank(hazard: &str) -> bool {
    hazard.ends_with("-tank")
        || matches!(hazard, "refrigerated-tank-wall" | "refrigerated-tank-roof")
}
