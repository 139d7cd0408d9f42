//! Task lists.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Outcome, Step, TaskList, Turn};
use crate::story::{Arg, Site};

impl Turn<'_> {
    pub(super) fn make_task_list(&mut self, list: &Arg, count: i32, frame: &Arg) {
        let [list, frame] = [list, frame].map(|arg| Rc::from(self.view().text(arg)));
        self.game.task_lists.insert(list, TaskList { count, finished: BTreeSet::new(), frame });
    }

    pub(super) fn finish_task(&mut self, list: &Arg, index: i32, site: Site) -> Outcome {
        let name = self.view().text(list).into_owned();
        let Some(list) = self.game.task_lists.get_mut(&*name).filter(|list| (0..list.count).contains(&index))
        else {
            return Ok(Step::Done);
        };
        list.finished.insert(index);
        if list.finished.len() < list.count as usize {
            return Ok(Step::Done);
        }
        let frame = Rc::clone(&list.frame);
        self.game.task_lists.remove(&*name);
        Ok(Step::Finally(self.view().frame(&frame, site)?))
    }
}
