//! Nodes and elements in version 2.2, where each element carries its physical group.

use super::{Cursor, GeometryEntity, GmshFile, GmshResult};

pub fn nodes(file: &mut GmshFile, cursor: &mut Cursor, parametric: bool) -> GmshResult<()> {
    for _ in 0..cursor.count_line()? {
        let number = cursor.size()?;
        file.add_node(cursor, number)?;
        if parametric {
            let (dimension, _entity) = (cursor.integer()?, cursor.integer()?);
            cursor.skip_reals(dimension % 3)?;
        }
    }
    Ok(())
}

pub fn elements(file: &mut GmshFile, cursor: &mut Cursor) -> GmshResult<()> {
    let mut entities = rustc_hash::FxHashMap::default();
    // A binary file gives type and tag count once for a run of elements.
    let (mut kind, mut run, mut tag_count) = (0, 0, 0);
    for _ in 0..cursor.count_line()? {
        while cursor.is_binary() && run == 0 {
            (kind, run, tag_count) = (cursor.integer()?, cursor.size()?, cursor.size()?);
        }
        let _number = cursor.size()?;
        if cursor.is_binary() {
            run -= 1;
        } else {
            (kind, tag_count) = (cursor.integer()?, cursor.size()?);
        }
        let mut tag = |index: u64| if index < tag_count { cursor.integer().map(i64::abs) } else { Ok(0) };
        let (group, number) = (tag(0)?, tag(1)?);
        let (_partition_count, partition) = (tag(2)?, tag(3)?);
        cursor.skip_integers(tag_count.saturating_sub(4))?;
        let entity = *entities.entry((group, number, partition)).or_insert_with(|| {
            file.entities.push(GeometryEntity {
                number,
                groups: if group == 0 { Vec::new() } else { vec![group] },
                partition,
            });
            file.entities.len() as u32 - 1
        });
        file.add_element(cursor, kind, entity)?;
    }
    Ok(())
}
