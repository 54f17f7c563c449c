//! How the systems of a standard are traced and calculated. Each kind of system registers its own.

/// What a system draws on, which decides how its network is traced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    /// Containers of gas or powder, which flood one zone at a time through a tree of pipes.
    Store,
    /// Pumps or a tank, which feed nozzles through deluge valves and any loops.
    Pumps,
    /// A street main, which feeds one line to an outlet.
    StreetMain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    /// As a pack's `method` names it.
    pub name: &'static str,
    /// What it carries, as rules name that.
    pub agent: &'static str,
    pub supply: Supply,
}

impl Method {
    pub fn floods(self) -> bool {
        self.supply == Supply::Store
    }

    pub fn is_pumped(self) -> bool {
        self.supply == Supply::Pumps
    }

    pub fn draws_on_main(self) -> bool {
        self.supply == Supply::StreetMain
    }
}
